"""What a model tells the rest of the package about itself."""

from __future__ import annotations

import inspect
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from pyclathrin._moved import moved_name
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Parameters

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from pyclathrin.core.arrays import Floats, Ints

# A pyclathrin.System. That class is made of models, so it cannot be imported here.
System = Any

TRIANGLE = "triangle"  # the angle label that is reserved for the triangles of a mesh
CLICK = "click"  # the bond label that is reserved for bonds between molecules that come and go


class Limb(NamedTuple):
    """A straight part of a rigid particle, which pictures draw.

    Parameters
    ----------
    start, end
        The two ends as (x, y, z) in the particle's body frame, in the model's unit of length.
    colour
        The colour in pictures, such as "#D9A441".

    Examples
    --------
    >>> arm = model.Limb(start=(0, 0, 0), end=(2, 0, 0), colour="#D9A441")
    >>> model.ParticleType("hub", mass=1.0, diameter=0.5, limbs=(arm,)).limbs[0].end
    (2, 0, 0)
    """

    start: tuple[float, ...]
    end: tuple[float, ...]
    colour: str


class ParticleType(NamedTuple):
    """A kind of particle. All values are in its model's units.

    Parameters
    ----------
    label
        Its name. Its type label in LAMMPS is the component's name, an underscore, and this.
    mass
        Its mass.
    diameter
        Its diameter, which also sets the range of the default excluded volume.
    own_inertia
        Its moment of inertia, where that is not the one of a solid sphere.
    colour
        Its colour in pictures. By default each component has one colour.
    limbs
        The straight parts that pictures show besides a ball.

    Examples
    --------
    >>> model.ParticleType("bead", mass=5.0, diameter=1.0).inertia
    0.5
    """

    label: str
    mass: float
    diameter: float
    own_inertia: float | None = None
    colour: str | None = None
    limbs: tuple[Limb, ...] = ()

    @property
    def inertia(self) -> float:
        """The moment of inertia: `own_inertia`, or else that of a solid sphere."""
        return self.own_inertia or self.mass * self.diameter**2 / 10


class Coefficients(NamedTuple):
    """One pair_coeff, bond_coeff or angle_coeff command.

    Parameters
    ----------
    types
        The labels of two types of particle, or the label of one type of bond or angle.
    style
        What follows `pair_style`, `bond_style` or `angle_style`: the name, then any global
        settings, such as "gauss 2.5".
    arguments
        The coefficients, as the style's page in the LAMMPS manual lists them. Without any, the
        style mixes them.
    energy
        The name under which this term is reported, unless the model's `observables` reports it.

    Examples
    --------
    >>> spring = model.Coefficients(("chain_spring",), "harmonic", "50.0 1.5", energy="stretch")
    >>> spring.style
    'harmonic'
    """

    types: tuple[str, ...]
    style: str
    arguments: str = ""
    energy: str = ""


class Contact(NamedTuple):
    """How a coat's beads bind a membrane.

    By default they bind the side to which the membrane's directors point.

    Parameters
    ----------
    style
        A pair style that has the keywords `epsilon` and `sigma`.
    binding
        The style's further keywords for a bead that binds. The bead's type label replaces "{bead}".
    strength
        A factor on the depth of the well that the coat asks for.
    longest_edge
        The longest edge of the mesh in σ, if the style needs whole triangles round a vertex.

    Examples
    --------
    >>> model.Contact(strength=2.0).style
    'meshless/contact'
    >>> triangulated.Membrane().coat_contact().style
    'mesh/contact'
    """

    style: str = "meshless/contact"
    binding: str = "side positive bead {bead}"
    strength: float = 1.0
    longest_edge: float = 0.0


@dataclass(frozen=True)
class Observables:
    """Compute commands, and the quantities that they give as LAMMPS formulas.

    In `a + b`, different energies of one name add up.

    Parameters
    ----------
    commands
        The LAMMPS commands that define the computes.
    energies
        The formula of each energy term, by name. The terms add up to the potential energy.
    others
        The formula of each other quantity to record, by name.
    frozen
        Formulas that count the rotational degrees of freedom that take no heat.
    units
        The reduced unit, such as "sigma^2", of each of the `others` that has one.

    Examples
    --------
    >>> bonds = model.Observables(["compute bonds all pe bond"], {"elastic": "c_bonds"})
    >>> angles = model.Observables(["compute angles all pe angle"], {"elastic": "c_angles"})
    >>> (bonds + angles).energies
    {'elastic': 'c_bonds+c_angles'}
    """

    commands: list[str] = field(default_factory=list)
    energies: dict[str, str] = field(default_factory=dict)
    others: dict[str, str] = field(default_factory=dict)
    frozen: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)

    def __add__(self, more: Observables) -> Observables:
        energies = dict(self.energies)
        for name, formula in more.energies.items():
            if energies.setdefault(name, formula) != formula:
                energies[name] += f"+{formula}"
        others = self.others | more.others
        if clashes := [
            n for n in others if n in energies or others[n] != self.others.get(n, others[n])
        ]:
            raise InputError(f"Two different quantities are named {clashes[0]!r}. Rename one.")
        commands = list(dict.fromkeys(self.commands + more.commands))
        frozen, units = self.frozen + more.frozen, self.units | more.units
        return Observables(commands, energies, others, frozen, units)


class Model(Parameters):
    """The parameters of one model, and the LAMMPS commands that follow from them.

    The fields of a subclass are its parameters. A subclass must define `particle_types`, and may
    override any other method or class attribute. It may live anywhere; a folder of
    `pyclathrin.models` names its own as MODEL.

    Attributes
    ----------
    physics_version
        A number to raise when a correction changes results, so that sweeps repeat their runs.
    units
        Words for its dynamics and units, which complete the sentence "it has ...". By default, only
        models with the same words can share a system.
    timestep
        The default time step, in the model's unit of time.
    neighbour_skin
        The skin of the neighbour lists, in σ.
    sort_particles
        Whether LAMMPS sorts the particles by place now and then, for the sake of the cache.
    is_membrane
        Whether other models treat it as a membrane.
    binds_one_side
        Whether it binds one side of a membrane, so that it must not slip round a border.
    drawn_as_lattice
        Whether pictures show a model with `hub_links` as a lattice, or else as its particles.
    changes_topology
        Whether particles or bonds come and go during a run.
    moves_membranes
        Whether its `dynamics` replace those of a triangulated membrane.
    energy_degrees
        For each parameter in which the potential energy is a polynomial, the degree of that
        polynomial.
    bond_labels
        The names of its types of bond.
    angle_labels
        The names of its types of angle.

    Examples
    --------
    >>> class Beads(model.Model):
    ...     diameter: model.Positive = 1.0
    ...
    ...     def particle_types(self):
    ...         return [model.ParticleType("bead", mass=1.0, diameter=self.diameter)]
    >>> beads = model.Component("beads", Beads(diameter=2))
    >>> pc.System.at_rest(beads, box=10, positions=[[1, 1, 1], [5, 5, 5]])
    <System of 2 particles (beads: 2) in a box of 10 x 10 x 10>
    """

    physics_version: ClassVar[int] = 1
    units: ClassVar[str] = "inertial dynamics in reduced units"
    timestep: ClassVar[float] = 0.005
    neighbour_skin: ClassVar[float] = 0.6
    sort_particles: ClassVar[bool] = True
    is_membrane: ClassVar[bool] = False
    binds_one_side: ClassVar[bool] = False
    drawn_as_lattice: ClassVar[bool] = True
    changes_topology: ClassVar[bool] = False
    moves_membranes: ClassVar[bool] = False
    energy_degrees: ClassVar[dict[str, int]] = {}
    bond_labels: ClassVar[tuple[str, ...]] = ()
    angle_labels: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def particle_types(self) -> Sequence[ParticleType]:
        """Return the model's kinds of particle.

        Returns
        -------
        sequence of ParticleType
            The kinds, in the order that a system's `types` count.
        """

    def fits(self, other: Model) -> bool:
        """Return whether the model can share a system with another.

        Parameters
        ----------
        other
            The other model. It is enough if one of the two says yes.

        Returns
        -------
        bool
            By default, whether the two have the same `units`.
        """
        return self.units == other.units

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        """Return the pair interactions with one component.

        Both sides are asked, and must agree on a pair of types that both name. Pairs that neither
        names get plain excluded volume.

        Parameters
        ----------
        name
            The name of the component, which is also its LAMMPS group and the prefix of its type
            labels.
        other
            The component to interact with, which may be this component itself.

        Returns
        -------
        list of Coefficients
            One entry for each pair of types that the model names.
        """
        return []

    def bond_coefficients(self, name: str) -> list[Coefficients]:
        """Return the law of each type of bond.

        Parameters
        ----------
        name
            The name of the component, which is also its LAMMPS group and the prefix of its type
            labels.

        Returns
        -------
        list of Coefficients
            One entry for each of `bond_labels`.
        """
        return []

    def angle_coefficients(self, name: str) -> list[Coefficients]:
        """Return the law of each type of angle.

        Parameters
        ----------
        name
            The name of the component, which is also its LAMMPS group and the prefix of its type
            labels.

        Returns
        -------
        list of Coefficients
            One entry for each of `angle_labels`.
        """
        return []

    def coat_contact(self) -> Contact | None:
        """Return how a coat binds this model's particles.

        Returns
        -------
        Contact or None
            The law of the contact, or None if no coat binds it. A membrane has `Contact()` by
            default.
        """
        return Contact() if self.is_membrane else None

    def ghost_cutoff(self) -> float:
        """Return how far ghost atoms must reach, where the pair cutoff is not enough.

        Returns
        -------
        float
            The distance in σ, or 0 if the pair cutoff is enough.
        """
        return 0.0

    def parallel_ghost_cutoff(self, other: Component) -> float:
        """Return how far ghost atoms must reach only when a run has several MPI ranks.

        Parameters
        ----------
        other
            The component whose interactions with this one need the ghost atoms.

        Returns
        -------
        float
            The distance in σ, or 0 if the pair cutoff is enough.
        """
        return 0.0

    def bin_size(self) -> float:
        """Return the side of the bins in which LAMMPS seeks neighbours.

        Returns
        -------
        float
            The side in σ, or 0 to let LAMMPS choose.
        """
        return 0.0

    def dynamics(self, name: str, thermostat: bool, others: Sequence[Component]) -> list[str]:
        """Return the fixes that move the component. By default these are Langevin dynamics.

        Parameters
        ----------
        name
            The name of the component, which is also its LAMMPS group and the prefix of its type
            labels.
        thermostat
            Whether to hold the temperature. Without a thermostat the fixes should conserve energy.
        others
            The other components of the system.

        Returns
        -------
        list of str
            LAMMPS commands, which may use the variables ``${seed}`` and ``${damp}``.
        """
        style = "langevin/oriented temp 1.0 damp ${damp} seed ${seed}"
        return [
            f"fix {name}_move {name} {style if thermostat else 'nve/oriented'}",
            f"fix {name}_minimize {name} minimize/oriented",
        ]

    def blocks(self, name: str, system: System, points: Floats) -> NDArray[np.bool_] | bool:
        """Return where something other than the model's particles keeps a coat out.

        Builders ask this before they insert molecules into a system.

        Parameters
        ----------
        name
            The name of the component, which is also its LAMMPS group and the prefix of its type
            labels.
        system
            The system that holds the component.
        points
            The positions to test, with shape (N, 3), in σ.

        Returns
        -------
        ndarray or bool
            Whether each point is blocked, with shape (N,), or one answer for all of them.
        """
        return False

    @classmethod
    def observables(cls, components: Sequence[Component]) -> Observables:
        """Return what a run records of this model.

        Parameters
        ----------
        components
            All the components of the system that use this model.

        Returns
        -------
        Observables
            The computes, and the energies and other quantities that they give.
        """
        return Observables()

    @classmethod
    def hub_links(cls, system: System) -> tuple[Ints, Ints] | None:
        """Return the hubs of a coat, and which of them are linked.

        Parameters
        ----------
        system
            A system with one or more components of this model.

        Returns
        -------
        tuple of two ndarray, or None
            The indices of the hub particles, with shape (N,), and the linked pairs as indices into
            the hubs, with shape (M, 2). A model that is no coat returns None.
        """
        return None


@dataclass(frozen=True)
class Component:
    """A named part of a system.

    Parameters
    ----------
    name
        A word of letters, digits and underscores, other than "all". It becomes a LAMMPS group.
    model
        The model, with the values of its parameters.

    Examples
    --------
    >>> coat = model.Component("coat", patchy.Triskelia(eps_tt=8))
    >>> coat.label("A")
    'coat_A'
    """

    name: str
    model: Model

    def __post_init__(self) -> None:
        name = self.name
        if not (isinstance(name, str) and name.isascii() and name.isidentifier()) or name == "all":
            raise InputError(
                f"name cannot be {name!r}: it becomes a LAMMPS group, so it must be a word of "
                "letters, digits and underscores other than 'all'."
            )

    def label(self, short: str) -> str:
        """Return the LAMMPS label of one of its types of particle, bond or angle.

        Parameters
        ----------
        short
            The model's own name for the type.

        Returns
        -------
        str
            The component's name, an underscore, and `short`.
        """
        return f"{self.name}_{short}"

    def to_record(self) -> dict[str, Any]:
        """Return the entry that run.json would hold for a system of this component alone.

        Returns
        -------
        dict
            Plain data for JSON: the name, the model, its `physics_version` and its parameters.
        """
        # The registry imports this file, so both methods find it through the table of moved names.
        return dict(moved_name("pyclathrin.model", "Component.to_record")([self])[0])

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Component:
        """Return the component that an entry of run.json describes.

        Parameters
        ----------
        record
            The entry, as `to_record` gives it.

        Returns
        -------
        Component
            The component. Its model is a stand-in if the model's class is not at hand.
        """
        found = moved_name("pyclathrin.model", "Component.from_record")([record])[0]
        return cls(found.name, found.model)


def sharing_observables(components: Sequence[Component]) -> list[list[Component]]:
    """Group the components by their `observables` method, which a subclass may have inherited."""
    groups: dict[object, list[Component]] = {}
    for component in components:
        groups.setdefault(inspect.getattr_static(component.model, "observables"), []).append(
            component
        )
    return list(groups.values())

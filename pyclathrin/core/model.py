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
    """A straight part of a rigid particle, in its body frame."""

    start: tuple[float, ...]
    end: tuple[float, ...]
    colour: str


class ParticleType(NamedTuple):
    """A kind of particle, in its model's units."""

    label: str
    mass: float
    diameter: float
    own_inertia: float | None = None  # where it is not that of a solid sphere
    colour: str | None = None  # in pictures; by default, one for each component
    limbs: tuple[Limb, ...] = ()  # what pictures show of it besides a ball

    @property
    def inertia(self) -> float:
        """The moment of inertia."""
        return self.own_inertia or self.mass * self.diameter**2 / 10


class Coefficients(NamedTuple):
    """One pair_coeff, bond_coeff or angle_coeff command; without arguments, the style mixes."""

    types: tuple[str, ...]  # two labels of particles, or one of a bond or an angle
    style: str  # as after `pair_style`: the name, then any global settings, such as "gauss 2.5"
    arguments: str = ""
    energy: str = ""  # the name under which it is reported, unless `observables` does that


class Contact(NamedTuple):
    """How a coat's beads bind a membrane: by default, on the side to which its directors point."""

    style: str = "meshless/contact"  # a pair style with the keywords `epsilon` and `sigma`
    binding: str = "side positive bead {bead}"  # its further keywords for a bead that binds
    strength: float = 1.0  # a factor on the coat's depth of the well
    longest_edge: float = 0.0  # in sigma, if the style needs whole triangles round a vertex


@dataclass(frozen=True)
class Observables:
    """Compute commands, and the quantities that they give as LAMMPS formulas.

    In `a + b`, different energies of one name add up.
    """

    commands: list[str] = field(default_factory=list)
    energies: dict[str, str] = field(default_factory=dict)  # they add up to the potential energy
    others: dict[str, str] = field(default_factory=dict)
    frozen: list[str] = field(default_factory=list)  # how many rotations take no heat
    units: dict[str, str] = field(default_factory=dict)  # of those `others` that have one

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

    The fields of a subclass are its parameters. It may live anywhere; in a folder of
    `pyclathrin.models` it is named MODEL. In the methods, `name` is that of the component, which is
    also its LAMMPS group and the prefix of its type labels.
    """

    physics_version: ClassVar[int] = 1  # raise it when a correction changes results
    units: ClassVar[str] = "inertial dynamics in reduced units"  # as in "it has ..."
    timestep: ClassVar[float] = 0.005
    neighbour_skin: ClassVar[float] = 0.6
    sort_particles: ClassVar[bool] = True  # by place, now and then, for the cache's sake
    is_membrane: ClassVar[bool] = False
    binds_one_side: ClassVar[bool] = False  # of a membrane, so it must not slip round a border
    drawn_as_lattice: ClassVar[bool] = True  # if it has `hub_links`; or else as its particles
    changes_topology: ClassVar[bool] = False  # particles or bonds come and go during a run
    moves_membranes: ClassVar[bool] = False  # its `dynamics` replace those of a mesh
    # The potential energy is a polynomial of this degree in each of these parameters.
    energy_degrees: ClassVar[dict[str, int]] = {}
    bond_labels: ClassVar[tuple[str, ...]] = ()
    angle_labels: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def particle_types(self) -> Sequence[ParticleType]:
        """Return its kinds of particle, in the order that a system's `types` count."""

    def fits(self, other: Model) -> bool:
        """Return whether it can share a system with `other`. One of the two must say so."""
        return self.units == other.units

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        """Return the interactions with `other`, which may be this component itself.

        Both sides are asked, and must agree on a pair of types that both name. Pairs that neither
        names get plain excluded volume.
        """
        return []

    def bond_coefficients(self, name: str) -> list[Coefficients]:
        """Return the law of each of `bond_labels`."""
        return []

    def angle_coefficients(self, name: str) -> list[Coefficients]:
        """Return the law of each of `angle_labels`."""
        return []

    def coat_contact(self) -> Contact | None:
        """Return how a coat binds it, or None if none does."""
        return Contact() if self.is_membrane else None

    def ghost_cutoff(self) -> float:
        """Return how far ghost atoms must reach, where the pair cutoff is not enough."""
        return 0.0

    def parallel_ghost_cutoff(self, other: Component) -> float:
        """Return the same for the interactions with `other`, if only several ranks need it."""
        return 0.0

    def bin_size(self) -> float:
        """Return the side of the bins in which neighbours are sought, or 0 for LAMMPS's choice."""
        return 0.0

    def dynamics(self, name: str, thermostat: bool, others: Sequence[Component]) -> list[str]:
        """Return the fixes that move the component; they may use ${seed} and ${damp}."""
        style = "langevin/oriented temp 1.0 damp ${damp} seed ${seed}"
        return [
            f"fix {name}_move {name} {style if thermostat else 'nve/oriented'}",
            f"fix {name}_minimize {name} minimize/oriented",
        ]

    def blocks(self, name: str, system: System, points: Floats) -> NDArray[np.bool_] | bool:
        """Return at which `points` something other than its particles keeps a coat out."""
        return False

    @classmethod
    def observables(cls, components: Sequence[Component]) -> Observables:
        """Return what is worth recording for all the components that use this model."""
        return Observables()

    @classmethod
    def hub_links(cls, system: System) -> tuple[Ints, Ints] | None:
        """For a coat, return the hub particles and the linked pairs, as indices into the hubs."""
        return None


@dataclass(frozen=True)
class Component:
    """A named part of a system."""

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
        """Return the LAMMPS label of its type of particle, bond or angle `short`."""
        return f"{self.name}_{short}"

    def to_record(self) -> dict[str, Any]:
        """Return the entry that run.json would hold for a system of this component alone."""
        # The registry imports this file, so both methods find it through the table of moved names.
        return dict(moved_name("pyclathrin.model", "Component.to_record")([self])[0])

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> Component:
        """Return the component that `record`, an entry of run.json, describes."""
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

"""What all molecules of patchy beads share: how they move, and what is recorded of them."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from pyclathrin.model import Component, Model, Observables
from pyclathrin.models.patchy import tables

CARGO = 1  # a meshless membrane's inclusions, or a mesh's second type of vertex


class PatchyMolecules(Model):
    """Molecules under pair_style patchy, which are rigid or have oriented bonds."""

    sort_particles: ClassVar[bool] = False  # a molecule's beads are best kept together
    binds_one_side: ClassVar[bool] = True

    @property
    @abstractmethod
    def rigid(self) -> bool:
        """Whether each molecule moves as one rigid body."""

    @property
    @abstractmethod
    def has_springs(self) -> bool:
        """Whether the molecules have bonds of bond_style oriented."""

    @property
    @abstractmethod
    def span(self) -> float:
        """The largest distance between two beads of a molecule at rest, in σ."""

    @property
    @abstractmethod
    def largest_diameter(self) -> float:
        """The diameter of the largest bead, in σ."""

    @abstractmethod
    def linking_types(self, name: str, other: Component) -> list[tuple[str, str]]:
        """Return the pairs of types whose patches link its molecules to those of a component.

        Parameters
        ----------
        name
            The name of this model's component.
        other
            The other component, which may be this component itself.

        Returns
        -------
        list of tuple
            The two LAMMPS type labels of each pair.
        """

    def bin_size(self) -> float:
        # A gas leaves most of LAMMPS's small bins empty.
        return 2.4

    def ghost_cutoff(self) -> float:
        # Every bead of a rigid body must see the one nearest its centre, which may be any.
        return math.ceil(2 * self.span + 1.5) / 2 if self.rigid else 0.0

    def parallel_ghost_cutoff(self, other: Component) -> float:
        contact = other.model.coat_contact()
        if not (contact and (edge := contact.longest_edge)):
            return 0.0
        # Whole triangles, as far off as the closest point of the surface to a tip may be.
        reach = (
            math.hypot(tables.CUTOFF * max((self.largest_diameter + 1) / 2, 1), edge / math.sqrt(3))
            + edge
            + self.neighbour_skin
        )
        return math.ceil(100 * reach) / 100

    def dynamics(self, name: str, thermostat: bool, others: Sequence[Component]) -> list[str]:
        if not self.rigid:
            return super().dynamics(name, thermostat, others)
        bath = "langevin/oriented temp 1.0 damp ${damp} seed ${seed} integrate no"
        return [
            *([f"fix {name}_bath {name} {bath}"] if thermostat else []),
            f"fix {name}_move {name} rigid/small molecule",
            f"fix {name}_minimize {name} minimize/oriented rigid yes",
        ]

    @classmethod
    def observables(cls, components: Sequence[Component]) -> Observables:
        models = {c.name: c.model for c in components if isinstance(c.model, PatchyMolecules)}
        found = Observables(
            ["compute patchy_energy all pair patchy"],
            {"repulsion": "c_patchy_energy[1]", "attraction": "c_patchy_energy[2]"},
        )
        if types := " ".join(
            f"types {first} {second}"
            for name, model in models.items()
            for other in components
            for first, second in model.linking_types(name, other)
        ):
            links = f"compute links all patchy/links {types} threshold {tables.LINK_THRESHOLD}"
            found.commands.append(links)
            found.others.update(links="c_links[1]", largest_cluster="c_links[2]")
        if any(model.has_springs for model in models.values()):
            found.commands.append("compute leg_energy all oriented/energy")
            for column, term in enumerate(("stretch", "bend", "twist"), 1):
                found.energies[term] = f"c_leg_energy[{column}]"
        return found

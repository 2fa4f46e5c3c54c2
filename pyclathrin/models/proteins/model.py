"""The model of a lab's own proteins, and the LAMMPS commands that it stands for."""

import math
import warnings
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations_with_replacement, product
from typing import Any, ClassVar

import numpy as np
from pydantic import Field
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Ints, nearest_image
from pyclathrin.core.field_help import lists_fields
from pyclathrin.core.parameters import NonNegative, Positive
from pyclathrin.core.units import Scale
from pyclathrin.model import Coefficients, Component, Contact, ParticleType
from pyclathrin.models.patchy import contacts, tables
from pyclathrin.models.patchy.molecules import CARGO, PatchyMolecules
from pyclathrin.models.proteins.attraction import Attraction, Side, rules_between, site_words
from pyclathrin.models.proteins.kinds import FRAME_BOND, Kinds, kinds_of
from pyclathrin.models.proteins.protein import Protein
from pyclathrin.system import System


@lists_fields
class Proteins(PatchyMolecules):
    """The model of the molecules of one `Protein`.

    The units are σ, kT and the mass of a solvent particle.

    Examples
    --------
    >>> rods = proteins.Proteins(protein=proteins.rod(5, curvature=0), adhesion=0.5)
    >>> rods.rigid, rods.span
    (True, 4.0)
    """

    drawn_as_lattice: ClassVar[bool] = False
    energy_degrees: ClassVar[dict[str, int]] = {"strength": 1, "adhesion": 1}

    protein: Protein = Field(description="the beads, patches and bonds of one molecule")
    strength: Positive = Field(
        default=1.0, description="factor on every epsilon in the protein's `binds`"
    )
    adhesion: NonNegative = Field(
        default=1.0, description="factor on the adhesion of the protein's beads to membranes"
    )

    @classmethod
    def lab_scale(cls, values: Mapping[str, Any]) -> Scale | None:
        sigma = dict(values.get("protein") or {}).get("sigma_nm")
        return Scale(sigma) if sigma else None

    @property
    def kinds(self) -> Kinds:
        """The LAMMPS types of the protein's beads and bonds, and which of them has which."""
        return kinds_of(self.protein)

    @property
    def rigid(self) -> bool:
        return self.protein.rigid and len(self.protein.beads) > 1

    @property
    def has_springs(self) -> bool:
        return bool(self.kinds.bonds)

    @property
    def bond_labels(self) -> tuple[str, ...]:  # type: ignore[override]
        """The names of the types of bond. A rigid molecule has one, which exerts no force."""
        return (FRAME_BOND,) if self.rigid else tuple(bond.label for bond in self.kinds.bonds)

    @property
    def span(self) -> float:
        return float(pdist(self.protein.positions).max(initial=0))

    @property
    def largest_diameter(self) -> float:
        return max(kind.bead.diameter for kind in self.kinds.beads)

    def particle_types(self) -> list[ParticleType]:
        return [ParticleType(k.label, k.bead.mass, k.bead.diameter) for k in self.kinds.beads]

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        own = Component(name, self)
        if contact := other.model.coat_contact():
            return list(self._membrane_contact(own, other, contact))
        return [
            Coefficients(labels, "patchy", law.arguments(labels))
            for labels, law in _laws(own, other)
        ]

    def linking_types(self, name: str, other: Component) -> list[tuple[str, str]]:
        laws = _laws(Component(name, self), other)
        return [labels for labels, law in laws if law.groups and name <= other.name]

    def _membrane_contact(
        self, own: Component, membrane: Component, contact: Contact
    ) -> Iterator[Coefficients]:
        """Every bead repels as strongly as the stickiest binds, and by at least 1 kT."""
        taken = {frozenset(p.types) for p in membrane.model.pair_coefficients(membrane.name, own)}
        core = max(1.0, *(kind.bead.adhesion for kind in self.kinds.beads))
        particles = enumerate(membrane.model.particle_types())
        for (label, bead, *_), (number, particle) in product(self.kinds.beads, particles):
            types = own.label(label), membrane.label(particle.label)
            is_cargo = number == CARGO and bead.cargo_adhesion is not None
            depth = bead.cargo_adhesion if is_cargo else bead.adhesion
            sigma = (bead.diameter + max(particle.diameter, 1)) / 2
            words = f"epsilon {contact.strength * core:.15g} sigma {sigma:.15g}"
            if depth:
                words += f" attraction {self.adhesion * depth / core:.15g} "
                words += contact.binding.format(bead=types[0])
            if frozenset(types) not in taken:
                yield Coefficients(types, contact.style, words, "membrane_contact")

    def bond_coefficients(self, name: str) -> list[Coefficients]:
        label, kinds = Component(name, self).label, self.kinds
        if self.rigid:
            return [Coefficients((label(FRAME_BOND),), "zero", "1.0")]
        found = []
        for kind in kinds.bonds:
            bond = kind.bond
            lines = [f"k {bond.k} length {kind.length:.12g} bend {bond.bend} twist {bond.twist}"]
            for keyword, end, site in zip(("from", "to"), kind.ends, kind.sites, strict=True):
                lines.append(site_words(keyword, label(kinds.beads[end].label), site))
            found.append(Coefficients((label(kind.label),), "oriented", " &\n    ".join(lines)))
        return found

    def ghost_cutoff(self) -> float:
        longest = max((bond.length for bond in self.kinds.bonds), default=0)
        stretched = math.ceil(1.5 * longest + self.neighbour_skin) if longest > 1 else 0.0
        return max(super().ghost_cutoff(), stretched)

    def dynamics(self, name: str, thermostat: bool, others: Sequence[Component]) -> list[str]:
        present = {other.name for other in others if isinstance(other.model, Proteins)}
        for partner in (patch for bind in self.protein.binds for patch in bind.patches):
            if not self.protein.own_patch(partner) and partner.rpartition(".")[0] not in present:
                warnings.warn(
                    f"{name!r} binds {partner}, but the system has no protein of that name.",
                    stacklevel=2,
                )
        return super().dynamics(name, thermostat, others)

    @classmethod
    def hub_links(cls, system: System) -> tuple[Ints, Ints]:
        """Return the first bead of each molecule as its hub, and which molecules are linked."""
        members = system.models[cls]
        beads = np.flatnonzero(np.any([system.select(own.name) for own in members], axis=0))
        molecules, firsts = np.unique(system.molecules[beads], return_index=True)
        turns = Rotation.from_quat(system.quaternions, scalar_first=True)
        reach = tables.CUTOFF * system.diameters[beads].max(initial=0)
        near = beads[
            contacts.close_pairs(
                system.positions[beads], system.molecules[beads], reach, system.box
            )
        ]
        both_ways, linked = np.vstack([near, near[:, ::-1]]), [np.empty((0, 2), dtype=np.int64)]
        for a, b in combinations_with_replacement(members, 2):
            for labels, law in _laws(a, b):
                wanted = list(map(system.type_labels.index, labels))
                pairs = both_ways[(system.types[both_ways] == wanted).all(axis=1)]
                if law.groups and len(pairs):
                    i, j = pairs.T
                    apart = nearest_image(system.positions[j] - system.positions[i], system.box)
                    bound = law.are_bound(apart, turns[i].as_matrix(), turns[j].as_matrix())
                    linked.append(system.molecules[pairs[bound]])
        links = np.unique(np.sort(np.vstack(linked), axis=1), axis=0)
        return beads[firsts], np.searchsorted(molecules, links)


def _laws(one: Component, other: Component) -> Iterator[tuple[tuple[str, str], Attraction]]:
    """Yield the labels and the law of each pair of kinds, alike whichever component asks."""
    a, b = sorted((one, other), key=lambda component: component.name)
    if not (isinstance(a.model, Proteins) and isinstance(b.model, Proteins)):
        return
    sides = (
        Side(a.name, a.model.protein, a.model.strength),
        Side(b.name, b.model.protein, b.model.strength),
    )
    rules, core = rules_between(*sides), max(side.protein.core for side in sides)
    alike, firsts = a.name == b.name, a.model.kinds.beads
    for i, j in (
        combinations_with_replacement(firsts, 2) if alike else product(firsts, b.model.kinds.beads)
    ):
        yield (a.label(i.label), b.label(j.label)), Attraction.between(i, j, rules, core, alike)

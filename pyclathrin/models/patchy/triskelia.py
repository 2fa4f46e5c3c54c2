"""The parameters of patchy triskelia, and the LAMMPS commands that they stand for."""

import math
from collections.abc import Mapping
from functools import partial
from itertools import combinations_with_replacement, product
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field, PlainValidator
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

from pyclathrin._moved import moved_name
from pyclathrin.core.arrays import Ints
from pyclathrin.core.field_help import lists_fields
from pyclathrin.core.parameters import Parameters, Positive
from pyclathrin.core.units import Scale
from pyclathrin.model import Coefficients, Component, Contact, ParticleType
from pyclathrin.models.patchy import contacts, tables
from pyclathrin.models.patchy.molecules import CARGO, PatchyMolecules
from pyclathrin.models.patchy.shape import PUBLISHED, Shape, ShapeOrFile
from pyclathrin.system import System

SIGMA_NM = 6.5  # at which the barrel's edges are those of real cages
DIFFUSION = 12.9  # of a triskelion in water, in um^2/s (Giani et al. 2017, Table II)


def _stiffness(value: Any) -> float | str:
    try:
        stiffness = math.inf if value == "rigid" else float(value)
    except (TypeError, ValueError):
        stiffness = math.nan
    if not stiffness > 0:
        raise ValueError("it must be a positive number or 'rigid'")
    return "rigid" if stiffness == math.inf else stiffness


LegStiffness = Annotated[float | Literal["rigid"], PlainValidator(_stiffness)]


@lists_fields
class Legs(Parameters):
    """The parameters of triskelia that matter without a membrane.

    Examples
    --------
    >>> patchy.Legs(eps_tt=8, leg_stiffness="rigid").leg_stiffness
    'rigid'
    """

    eps_tt: Positive = Field(
        default=5.0, description="depth of the well between two patches, in kT"
    )
    leg_stiffness: LegStiffness = Field(
        default=800.0, description="bending and twisting stiffness of a joint in kT, or 'rigid'"
    )
    spring_constant: Positive = Field(
        default=1600.0, description="stretching stiffness of a bond, in kT/sigma^2"
    )
    shape: ShapeOrFile = Field(
        default=None,
        description="the triskelion's Shape, or a file from `pyclathrin design`; by default the "
        "paper's",
    )

    @classmethod
    def lab_scale(cls, values: Mapping[str, Any]) -> Scale:
        mass = len(tables.BEAD_TYPES) * tables.BEAD_MASS
        return Scale(SIGMA_NM, molecule="triskelion", mass=mass, diffusion=DIFFUSION)

    @property
    def geometry(self) -> Shape:
        """The shape in use: `shape`, or else the paper's."""
        return self.shape or PUBLISHED


@lists_fields
class Triskelia(PatchyMolecules, Legs):
    """The model of patchy triskelia, each of which has a hub bead and three legs of four beads.

    The units are σ (a bead's diameter), kT and the mass of a solvent particle.

    Examples
    --------
    >>> triskelia = patchy.Triskelia(eps_tt=8)
    >>> [kind.label for kind in triskelia.particle_types()]
    ['A', 'B', 'C', 'D', 'E']
    """

    energy_degrees: ClassVar[dict[str, int]] = {"eps_tt": 1, "eps_mt": 1, "spring_constant": 1}
    bond_labels: ClassVar[tuple[str, ...]] = tables.BOND_LABELS

    eps_mt: Positive = Field(
        default=2.0,
        description="depth of the well between a leg's tip and a membrane's particle, in kT",
    )
    eps_cargo: Positive | None = Field(
        default=None,
        description="depth of the well between a leg's tip and cargo (a membrane's second type "
        "of particle), in kT; by default eps_mt",
        exclude_if=lambda depth: depth is None,
    )

    @property
    def rigid(self) -> bool:
        return self.leg_stiffness == "rigid"

    @property
    def has_springs(self) -> bool:
        return not self.rigid

    @property
    def span(self) -> float:
        return float(pdist(self.geometry.rest_positions).max())

    @property
    def largest_diameter(self) -> float:
        return 1.0

    def particle_types(self) -> list[ParticleType]:
        return [ParticleType(bead, tables.BEAD_MASS, 1.0) for bead in tables.BEADS]

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        own = Component(name, self)
        if contact := other.model.coat_contact():
            return self._membrane_contact(own, other, contact)
        if not isinstance(other.model, Triskelia):
            return []
        epsilon = math.sqrt(self.eps_tt * other.model.eps_tt)
        patches = {
            (p[0], q[0]): (p, q)
            for pair in tables.ATTRACTING_PATCHES
            for p, q in (pair, pair[::-1])
        }
        shapes = self.geometry, other.model.geometry
        every_pair = product(tables.BEADS, tables.BEADS)
        found = []
        for a, b in combinations_with_replacement(tables.BEADS, 2) if other == own else every_pair:
            labels = (own.label(a), other.label(b))
            arguments = [f"epsilon {epsilon:.15g}"]
            if (a, b) in patches:
                arguments[0] += " cone {} {} twist {} {}".format(
                    *tables.CONE_WINDOW, *tables.TWIST_WINDOW
                )
                arguments += [
                    _site("patch", label, shape.patches[patch], shape.patch_twists[patch[0]])
                    for label, patch, shape in zip(labels, patches[a, b], shapes, strict=True)
                ]
            found.append(Coefficients(labels, "patchy", " &\n    ".join(arguments)))
        return found

    def _membrane_contact(
        self, own: Component, membrane: Component, contact: Contact
    ) -> list[Coefficients]:
        """Tips bind and the other beads repel, except in pairs that the membrane names itself."""
        taken = {frozenset(p.types) for p in membrane.model.pair_coefficients(membrane.name, own)}
        tip, found = own.label(tables.BEADS[-1]), []
        kinds = enumerate(membrane.model.particle_types())
        for bead, (number, kind) in product(map(own.label, tables.BEADS), kinds):
            is_cargo = bead == tip and number == CARGO
            depth = self.eps_cargo if is_cargo and self.eps_cargo else self.eps_mt
            words = [f"epsilon {contact.strength * depth:.15g}"]
            words += [f"sigma {(1 + kind.diameter) / 2}"] * (kind.diameter > 1)
            words += [contact.binding.format(bead=tip)] * (bead == tip)
            types = bead, membrane.label(kind.label)
            if frozenset(types) not in taken:
                found.append(
                    Coefficients(types, contact.style, " ".join(words), "membrane_contact")
                )
        return found

    def bond_coefficients(self, name: str) -> list[Coefficients]:
        label, shape = Component(name, self).label, self.geometry
        if self.rigid:  # the bonds stay, for viewers
            length = str(shape.bond_length)
            return [Coefficients((label(short),), "zero", length) for short in self.bond_labels]
        springs = (
            f"k {self.spring_constant} length {shape.bond_length} "
            f"bend {self.leg_stiffness} twist {self.leg_stiffness}"
        )
        found = []
        for bond in shape.bond_types:
            inner = _site("from", label(bond.inner), bond.outward, shape.bond_twists[bond.inner])
            outer = _site("to", label(bond.outer), bond.inward, shape.bond_twists[bond.outer])
            arguments = " &\n    ".join([springs, inner, outer])
            found.append(Coefficients((label(bond.label),), "oriented", arguments))
        return found

    def linking_types(self, name: str, other: Component) -> list[tuple[str, str]]:
        first, second = (patch[0] for patch in tables.LINKING_PATCHES)
        own = Component(name, self).label(first)
        return [(own, other.label(second))] if isinstance(other.model, Triskelia) else []

    @classmethod
    def hub_links(cls, system: System) -> tuple[Ints, Ints]:
        bead_of_type = np.full(len(system.type_labels), -1)
        site_of_type = np.zeros((len(system.type_labels), 2, 3))
        for component in system.models[cls]:
            assert isinstance(component.model, Triskelia)
            types = system.types_of(component.name)
            bead_of_type[types] = range(len(tables.BEADS))
            for patch in tables.LINKING_PATCHES:
                own = types[tables.BEADS.index(patch[0])]
                site_of_type[own] = component.model.geometry.site(patch)
        beads = bead_of_type[system.types]
        hubs = np.flatnonzero(beads == 0)
        linking = np.isin(beads, [tables.BEADS.index(p[0]) for p in tables.LINKING_PATCHES])
        turns = Rotation.from_quat(system.quaternions[linking], scalar_first=True).as_matrix()
        linked_molecules = contacts.links(
            system.positions[linking],
            site_of_type[system.types[linking]] @ turns.swapaxes(1, 2),
            beads[linking],
            system.molecules[linking],
            system.box,
        )
        hub_of_molecule = np.zeros(system.molecules.max() + 1, dtype=np.int64)
        hub_of_molecule[system.molecules[hubs]] = range(len(hubs))
        return hubs, hub_of_molecule[linked_molecules]


def _site(keyword: str, label: str, direction: tables.Vector, twist: tables.Vector) -> str:
    vectors = (" ".join(f"{value:8.5f}" for value in vector) for vector in (direction, twist))
    return f"{keyword:5} {label} {'  '.join(vectors)}"


if not TYPE_CHECKING:  # or mypy would accept any name of this module
    __getattr__ = partial(moved_name, __name__)

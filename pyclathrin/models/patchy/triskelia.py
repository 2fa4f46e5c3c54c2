"""The parameters of patchy triskelia, and the LAMMPS commands that they stand for."""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement, product
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field, PlainValidator
from scipy.spatial.distance import pdist
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Ints
from pyclathrin.core.parameters import Parameters, Positive
from pyclathrin.model import Coefficients, Component, Model, Observables, ParticleType
from pyclathrin.models import meshless
from pyclathrin.models.patchy import contacts, tables
from pyclathrin.models.patchy.shape import PUBLISHED, Shape, ShapeOrFile
from pyclathrin.models.triangulated import Membrane
from pyclathrin.system import System

# Calibrated at eps_mt = 2: a meshless membrane has fewer particles to an area than a mesh, so each
# must attract this much more strongly for the same adhesion.
MESHLESS_CONTACT = 1.16


def _stiffness(value: Any) -> float | str:
    try:
        stiffness = math.inf if value == "rigid" else float(value)
    except (TypeError, ValueError):
        stiffness = math.nan
    if not stiffness > 0:
        raise ValueError("it must be a positive number or 'rigid'")
    return "rigid" if stiffness == math.inf else stiffness


LegStiffness = Annotated[float | Literal["rigid"], PlainValidator(_stiffness)]


class Legs(Parameters):
    """The parameters of triskelia that matter without a membrane."""

    eps_tt: Positive = Field(default=5.0, description="depth of a patch's well, in kT")
    leg_stiffness: LegStiffness = Field(
        default=800.0, description="bending and twisting stiffness of a joint in kT, or rigid"
    )
    spring_constant: Positive = Field(
        default=1600.0, description="stretching stiffness of a bond, in kT/sigma^2"
    )
    shape: ShapeOrFile = Field(
        default=None, description="a file from `pyclathrin design`; by default the paper's tables"
    )

    @property
    def geometry(self) -> Shape:
        return self.shape or PUBLISHED


class Triskelia(Model, Legs):
    """Units are sigma (a bead's diameter), kT and the mass of a solvent particle."""

    sort_particles: ClassVar[bool] = False  # a molecule's beads are best kept together
    binds_one_side: ClassVar[bool] = True
    energy_degrees: ClassVar[dict[str, int]] = {"eps_tt": 1, "eps_mt": 1, "spring_constant": 1}
    bond_labels: ClassVar[tuple[str, ...]] = tables.BOND_LABELS

    eps_mt: Positive = Field(
        default=2.0, description="depth of the well between a leg's tip and a vertex, in kT"
    )

    @property
    def rigid(self) -> bool:
        return self.leg_stiffness == "rigid"

    def particle_types(self) -> list[ParticleType]:
        return [ParticleType(bead, tables.BEAD_MASS, 1.0) for bead in tables.BEADS]

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        own = Component(name, self)
        if isinstance(other.model, Membrane):
            return [
                Coefficients(
                    (own.label(bead), vertex),
                    "mesh/contact",
                    f"epsilon {self.eps_mt}" + " side positive" * (bead == tables.BEADS[-1]),
                    "membrane_contact",
                )
                for bead, vertex in product(tables.BEADS, other.model.labels(other.name))
            ]
        if isinstance(other.model, meshless.Membrane):
            tip = own.label(tables.BEADS[-1])
            return [
                Coefficients(
                    (bead, other.label(kind.label)),
                    "meshless/contact",
                    f"epsilon {MESHLESS_CONTACT * self.eps_mt:.15g}"
                    + f" side positive bead {tip}" * (bead == tip),
                    "membrane_contact",
                )
                for bead, kind in product(
                    map(own.label, tables.BEADS), other.model.particle_types()
                )
            ]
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

    def ghost_cutoff(self) -> float:
        # Every bead of a rigid body must see the one nearest its centre, which may be any.
        span = float(pdist(self.geometry.rest_positions).max())
        return math.ceil(2 * span + 1.5) / 2 if self.rigid else 0.0

    def parallel_ghost_cutoff(self, other: Component) -> float:
        if not isinstance(other.model, Membrane):
            return 0.0
        # Whole triangles, as far off as the closest point of the surface to a tip may be.
        edge = other.model.kind.network.limit
        reach = math.hypot(tables.CUTOFF, edge / math.sqrt(3)) + edge + self.neighbour_skin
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
        first, second = (patch[0] for patch in tables.LINKING_PATCHES)
        types = (
            f"types {a.label(first)} {b.label(second)}" for a in components for b in components
        )
        found = Observables(
            [
                "compute patchy_energy all pair patchy",
                f"compute links all patchy/links {' '.join(types)} "
                f"threshold {tables.LINK_THRESHOLD}",
            ],
            {"repulsion": "c_patchy_energy[1]", "attraction": "c_patchy_energy[2]"},
            {"links": "c_links[1]", "largest_cluster": "c_links[2]"},
        )
        if any(isinstance(c.model, Triskelia) and not c.model.rigid for c in components):
            found.commands.append("compute leg_energy all oriented/energy")
            for column, term in enumerate(("stretch", "bend", "twist"), 1):
                found.energies[term] = f"c_leg_energy[{column}]"
        return found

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

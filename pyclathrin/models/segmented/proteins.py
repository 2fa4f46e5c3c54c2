"""The parameters of triskelia and AP2, and the LAMMPS commands that they stand for."""

from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement, product
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.spatial import KDTree

from pyclathrin.core.arrays import Ints, nearest_image, wrap
from pyclathrin.core.errors import InputError
from pyclathrin.core.field_help import lists_fields
from pyclathrin.core.parameters import Finite, NonNegative, Parameters, Positive
from pyclathrin.core.units import Scale
from pyclathrin.model import (
    CLICK,
    Coefficients,
    Component,
    Limb,
    Model,
    Observables,
    ParticleType,
)
from pyclathrin.models.segmented.geometry import LINK_RANGE, Shape, in_lab, shape_of
from pyclathrin.models.segmented.units import SIGMA_NM, TIME_UNIT_S
from pyclathrin.models.triangulated import Membrane
from pyclathrin.system import System

HUB, CORE, BETA1, BETA2 = range(4)
LINKER_BOND, CLICK_BOND = range(2)
MEMBRANE_MOVES_EVERY = 50  # steps between batches of flips, and of the barostat's moves
# The paper changes one side by up to 0.1. We change both, so that the box stays square.
BAROSTAT_STEP = 0.05
ENERGIES = ("segments", "linkers", "wall", "clicks")  # the first values of `fix segmented`
COUNTS = ("triskelia", "adaptors", "clicked_cores", "clicked_toes", "clicked_ankles")
DIAGNOSTICS = {"triskelion_acceptance": 12, "bead_acceptance": 13, "overstretched": 17}

# With sampling="equilibrium": the proteins' sweeps for each step of the nodes, the length of that
# step, and factors on the rates of flips and of the barostat.
SWEEPS, INERTIAL_STEP, FLIP_PACE, BAROSTAT_PACE = 2, 0.004, 20, 0.2

Sampling = Annotated[
    Literal["dynamics", "equilibrium"],
    Field(
        description="dynamics, as in the paper, or equilibrium, which reaches the same "
        "equilibrium much sooner but has no physical time"
    ),
]
ReservoirCounts = Annotated[
    Literal["bare", "all"],
    Field(
        description="which triskelia the reservoir's concentration counts: the bare ones, "
        "without AP2, or all"
    ),
]
Fraction = Annotated[float, Field(ge=0, le=1)]
Radius = Annotated[float, Field(gt=0, le=1)]
Strength = Annotated[float, Field(ge=-700, le=700)]


@lists_fields
class Adaptors(Parameters):
    """The parameters that tell one kind of AP2, such as a mutant, from another.

    Examples
    --------
    >>> long_linker = segmented.Adaptors(k01=1)
    >>> segmented.Proteins(**dict(long_linker)).k01
    1.0
    """

    eps_am: Strength = Field(
        default=10.0,
        description="binding energy of a core's click to a node of the membrane, in kT",
    )
    eps_ca: Strength = Field(
        default=10.0,
        description="binding energy of a click of beta1 or beta2 to a triskelion, in kT",
    )
    beta1: Literal["locked", "free", "off"] = Field(
        default="locked",
        description="when beta1 binds toes: once its core has clicked (locked), always (free) "
        "or never (off)",
    )
    beta2: bool = Field(default=True, description="whether beta2 binds ankles")
    k01: Positive = Field(
        default=50.0,
        description="stiffness of the linker between the core and beta1, in kT/sigma^2",
    )

    @classmethod
    def lab_scale(cls, values: Mapping[str, Any]) -> Scale:
        return Scale(SIGMA_NM, time_s=TIME_UNIT_S)


@lists_fields
class Proteins(Model, Adaptors):
    """The model of rigid triskelia and AP2, with the values of the paper's Tables II and III.

    The units are σ = 17 nm, kT and seconds. The wall is the repulsion that keeps the proteins from
    crossing the membrane.

    Examples
    --------
    >>> proteins = segmented.Proteins(clathrin_concentration="1 uM")
    >>> round(proteins.clathrin_concentration, 5)
    0.00296
    """

    units: ClassVar[str] = (
        "Brownian dynamics in seconds and units of 17 nm, and moves only a mesh with "
        "bending='laplacian'"
    )
    timestep: ClassVar[float] = 2e-7  # the membrane's; the proteins take `protein_step`
    neighbour_skin: ClassVar[float] = 0.2
    sort_particles: ClassVar[bool] = False
    changes_topology: ClassVar[bool] = True
    moves_membranes: ClassVar[bool] = True
    bond_labels: ClassVar[tuple[str, ...]] = ("linker", CLICK)

    eps: NonNegative = Field(default=6.0, description="attraction of two leg segments, in kT")
    pucker: float = Field(
        default=101.0,
        gt=0,
        lt=180,
        description="angle between a leg and the axis that leaves a cage, in degrees; 90 is flat",
    )
    toe_angle: Positive = Field(
        default=114.0, description="angle at the ankle between the knee and the toe, in degrees"
    )
    toe_dihedral: Finite = Field(
        default=28.0, description="dihedral angle of the hub, knee, ankle and toe, in degrees"
    )
    centre_depth: Finite = Field(
        default=0.6,
        description="depth of a triskelion's hydrodynamic centre below its hub, in sigma",
    )
    translation: tuple[NonNegative, NonNegative] = Field(
        default=(4.46e4, 3.70e4),
        description="translational diffusion coefficients perpendicular and parallel to a "
        "triskelion's axis, in sigma^2/s",
    )
    rotation: tuple[NonNegative, NonNegative] = Field(
        default=(1.64e4, 1.02e4),
        description="rotational diffusion coefficients for tilting a triskelion's axis and for "
        "turning about it, in 1/s",
    )

    l01: Positive = Field(
        default=0.9, description="longest span of the linker between the core and beta1, in sigma"
    )
    k12: Positive = Field(
        default=30.0, description="stiffness of the linker between beta1 and beta2, in kT/sigma^2"
    )
    l12: Positive = Field(
        default=1.5, description="longest span of the linker between beta1 and beta2, in sigma"
    )
    bead_diffusion: tuple[NonNegative, NonNegative, NonNegative] = Field(
        default=(2e4, 1e5, 1e5),
        description="diffusion coefficients of the core, beta1 and beta2, in sigma^2/s",
    )
    rho_am: Radius = Field(default=0.1, description="reach of a core's click to a node, in sigma")
    rho_ca: Radius = Field(
        default=0.25, description="reach of a click of beta1 or beta2 to a triskelion, in sigma"
    )
    clicking_legs: int = Field(
        default=3, ge=1, le=3, description="how many of a triskelion's three legs can bind adaptors"
    )

    eps_m: NonNegative = Field(
        default=1000.0, description="strength of the wall, in kT/sigma^4; 0 for none"
    )
    x_f: Positive = Field(
        default=0.1, description="range of the wall perpendicular to a triangle, in sigma"
    )
    x_g: Positive = Field(
        default=1.0, description="range of the wall parallel to a triangle, in sigma"
    )
    toe_share: NonNegative = Field(
        default=0.1, description="share of the wall's strength that a toe feels"
    )
    node_diffusion: NonNegative = Field(
        default=100.0,
        description="diffusion coefficient of a node, in sigma^2/s; 0 freezes the membrane",
    )

    clathrin_concentration: NonNegative | None = Field(
        default=None,
        description="concentration of triskelia in the reservoir, in 1/sigma^3; None for no "
        "chemostat",
    )
    adaptor_concentration: NonNegative | None = Field(
        default=None,
        description="concentration of AP2 in the reservoir, in 1/sigma^3; None for no chemostat",
    )
    slab: tuple[Fraction, Fraction] = Field(
        default=(0.0, 0.25),
        description="the two heights between which the chemostat acts, as fractions of the box",
    )

    reservoir_counts: ReservoirCounts = "bare"

    sampling: Sampling = "dynamics"
    protein_step: Positive = Field(
        default=1e-8, description="longest time step of the proteins, in seconds"
    )
    click_rate: NonNegative = Field(
        default=1e6, description="attempts of each bead to click or unclick, in 1/s"
    )
    reshuffle_rate: NonNegative = Field(
        default=1e4, description="attempts of each clicked bead to move to another site, in 1/s"
    )
    jump_rate: NonNegative = Field(
        default=1e4, description="attempts of each clicked core to jump to another node, in 1/s"
    )
    exchange_rate: NonNegative = Field(
        default=1e5,
        description="attempts of the chemostat to add or remove a molecule of each species, in 1/s",
    )
    flip_rate: NonNegative = Field(
        default=1e4, description="attempts to flip each edge of the membrane, in 1/s"
    )
    barostat_rate: NonNegative = Field(
        default=1e6, description="attempts of the barostat to resize the box, in 1/s"
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.slab[0] >= self.slab[1]:
            raise ValueError("The two heights of slab must rise")
        if self.reservoir_counts == "all" and self.beta1 == "free":
            raise ValueError("reservoir_counts must be 'bare' if beta1 is 'free'")
        return self

    @property
    def _bare_clathrin(self) -> float | None:
        """The concentration in the reservoir of the triskelia that carry no adaptor."""
        if self.reservoir_counts == "bare" or not self.clathrin_concentration or not self.beta2:
            return self.clathrin_concentration
        sphere = 4 * np.pi / 3 * self.rho_ca**3
        odds = (self.adaptor_concentration or 0) * sphere * np.exp(self.eps_ca)
        return float(self.clathrin_concentration * (1 + odds) ** -self.clicking_legs)

    def _paced(self, rate: float, factor: float) -> float:
        return rate * factor if self.sampling == "equilibrium" else rate

    @property
    def shape(self) -> Shape:
        """The knees, ankles, toes and polarities of a triskelion in its body frame, in σ."""
        return shape_of(self.pucker, self.toe_angle, self.toe_dihedral)

    def particle_types(self) -> list[ParticleType]:
        shape = self.shape
        joints = (np.zeros((3, 3)), shape.knees, shape.ankles, shape.toes)
        limbs = tuple(
            Limb(tuple(joints[k][leg].tolist()), tuple(joints[k + 1][leg].tolist()), colour)
            for leg in range(3)
            for k, colour in enumerate(("#D9A441", "#E8CF96", "#D8D8D8"))
        )
        return [
            ParticleType("hub", 1.0, 0.26, colour="#FF7A45", limbs=limbs),
            ParticleType("core", 1.0, 0.24, colour="#009E73"),
            ParticleType("beta1", 1.0, 0.12, colour="#CC3311"),
            ParticleType("beta2", 1.0, 0.15, colour="#0072B2"),
        ]

    def fits(self, other: Model) -> bool:
        """Return whether `other` has the same units, or is a mesh with bending="laplacian".

        The proteins move such a mesh themselves, in their own units.
        """
        return super().fits(other) or (isinstance(other, Membrane) and other.bending == "laplacian")

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        """Return pairs with a range of zero, since fix segmented computes all the forces."""
        own = self._labels(name)
        others = [other.label(kind.label) for kind in other.model.particle_types()]
        pairs = combinations_with_replacement(own, 2) if own == others else product(own, others)
        return [Coefficients(pair, "lj/cut", "0.0 1.0 0.0") for pair in pairs]

    def bond_coefficients(self, name: str) -> list[Coefficients]:
        return [Coefficients((f"{name}_{label}",), "zero", "0.0") for label in self.bond_labels]

    def ghost_cutoff(self) -> float:
        return 0.6

    def bin_size(self) -> float:
        return 3.0

    def dynamics(self, name: str, thermostat: bool, others: Sequence[Component]) -> list[str]:
        if not thermostat:
            raise InputError("Brownian dynamics have no energy to conserve: keep the thermostat.")
        if len(others) > 1 or not all(isinstance(other.model, Membrane) for other in others):
            raise InputError(
                f"The segmented proteins {name!r} can share a system with one triangulated "
                f"membrane only, not with {', '.join(repr(other.name) for other in others)}."
            )
        keywords = " &\n    ".join(self._keywords(name, has_membrane=bool(others)))
        lines = [f"variable {name}_pucker equal {self.pucker:.15g}"]
        lines += [f"fix {name}_move {name} segmented {keywords}"]
        lines += [f"fix {name}_minimize {name} minimize/oriented", "min_modify dmax 0.005"]
        for other in others:
            assert isinstance(other.model, Membrane)
            lines += self._membrane_moves(other.name, other.model)
        return lines

    def _labels(self, name: str) -> list[str]:
        return [f"{name}_{kind.label}" for kind in self.particle_types()]

    def _keywords(self, name: str, has_membrane: bool) -> list[str]:
        def line(keyword: str, *values: float) -> str:
            return " ".join([keyword, *(f"{value:.15g}" for value in values)])

        lines = [
            f"seed ${{seed}} step {self.protein_step}",
            f"types {' '.join(self._labels(name))} bonds {name}_linker {name}_{CLICK}",
            line("eps", self.eps),
            line(f"shape v_{name}_pucker", self.toe_angle, self.toe_dihedral, self.centre_depth),
            line("diffusion/hub", *self.translation, *self.rotation),
            line("diffusion/beads", *self.bead_diffusion),
            line("linkers", self.k01, self.l01, self.k12, self.l12),
            line("rates", self.click_rate, self.reshuffle_rate, self.jump_rate),
            f"locked {'no' if self.beta1 == 'free' else 'yes'} legs {self.clicking_legs}",
        ]
        for site, binds in (("toe", self.beta1 != "off"), ("ankle", self.beta2)):
            lines += [line(f"click/{site}", self.eps_ca, self.rho_ca)] * binds
        if has_membrane:
            lines.append(line("membrane", self.node_diffusion))
            lines.append(line("click/core", self.eps_am, self.rho_am))
            lines.append(line("wall", self.eps_m, self.x_f, self.x_g, self.toe_share))
        reservoirs = {
            "reservoir/triskelia": self._bare_clathrin,
            "reservoir/adaptors": self.adaptor_concentration,
        }
        if held := [line(key, value) for key, value in reservoirs.items() if value is not None]:
            heights = " ".join(f"$(zlo+{part}*lz)" for part in self.slab)
            lines += [*held, f"{line('chemostat', self.exchange_rate)} {heights}"]
        return lines + [f"equilibrium {SWEEPS} {INERTIAL_STEP}"] * (self.sampling == "equilibrium")

    def _membrane_moves(self, name: str, membrane: Membrane) -> list[str]:
        if membrane.bending != "laplacian" or membrane.boundary == "frame":
            raise InputError(
                f"The membrane {name!r} must be a periodic sheet with bending='laplacian', whose "
                "lengths are those of the segmented proteins."
            )
        every, bath = MEMBRANE_MOVES_EVERY, "temp 1.0 seed ${seed}"
        lines = [f"neighbor {self._paced(self.neighbour_skin, 2)} bin"]
        if membrane.flip_every:
            rate = self._paced(self.flip_rate, FLIP_PACE) if self.node_diffusion else 0
            options = f"attempts $({rate}*{every}*dt) fewest {membrane.kind.network.fewest_edges}"
            lines.append(f"fix {name}_flip {name} mesh/flip {every} {bath} {options}")
        if membrane.boundary == "barostat" and self.node_diffusion:
            rate = self._paced(self.barostat_rate, BAROSTAT_PACE)
            options = f"step {BAROSTAT_STEP} attempts $(ceil({rate}*{every}*dt-1e-9))"
            options += " solutes yes"
            lines += [
                f"variable {name}_tension equal {membrane.tension}",
                f"fix {name}_barostat all mesh/barostat {every} {bath} &\n"
                f"    tension v_{name}_tension {options}",
            ]
        return lines

    @classmethod
    def observables(cls, components: Sequence[Component]) -> Observables:
        fix = f"f_{components[0].name}_move"
        numbers = {name: k for k, name in enumerate((*ENERGIES, *COUNTS), 1)} | DIAGNOSTICS
        values = {name: f"{fix}[{k}]" for name, k in numbers.items()}
        return Observables([], {name: values.pop(name) for name in ENERGIES}, values)

    @classmethod
    def hub_links(cls, system: System) -> tuple[Ints, Ints] | None:
        """Return the hubs and their links.

        Two hubs are linked where their proximal segments attract, and each of the two segments is
        the other's closest.
        """
        component = system.models[cls][0]
        assert isinstance(component.model, cls)
        hubs = np.flatnonzero(system.types == system.types_of(component.name)[HUB])
        if not len(hubs):
            return hubs, np.empty((0, 2), dtype=np.int64)
        shape, turns = component.model.shape, system.quaternions[hubs]
        legs = in_lab(shape.knees, turns).reshape(-1, 3)
        polarities = in_lab(shape.proximal_polarities, turns).reshape(-1, 3)
        middles = np.repeat(system.positions[hubs], 3, axis=0) + legs / 2
        tree = KDTree(wrap(middles, system.box)[0], boxsize=system.box)
        a, b = tree.query_pairs(LINK_RANGE, output_type="ndarray").T
        apart, skew = nearest_image(middles[b] - middles[a], system.box), (legs[a] + legs[b]) / 2
        gaps = (np.linalg.norm(apart + skew, axis=1) + np.linalg.norm(apart - skew, axis=1)) / 2
        attract = (gaps < LINK_RANGE) & (np.sum(polarities[a] * polarities[b], axis=1) < 0)
        a, b, gaps = a[attract], b[attract], gaps[attract]
        closest = np.full(len(legs), np.inf)
        np.minimum.at(closest, np.concatenate([a, b]), np.tile(gaps, 2))
        mutual = (gaps == closest[a]) & (gaps == closest[b])
        return hubs, np.column_stack([a, b])[mutual] // 3

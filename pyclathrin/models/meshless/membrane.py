"""The parameters of the meshless membrane, and the LAMMPS commands that they stand for."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field, ValidationInfo, field_validator, model_validator

from pyclathrin.core.field_help import lists_fields
from pyclathrin.core.parameters import Finite, Parameters, Positive, SigmaNm, set_sigma
from pyclathrin.core.units import MEMBRANE_MOBILITY, Scale
from pyclathrin.model import Coefficients, Component, Contact, Model, Observables, ParticleType

LIPID, INCLUSION, ROD = range(3)
TYPES = ("lipid", "inclusion", "rod")
COLOURS = ("#C4C8CC", "#0072B2", "#D55E00")

SIGMA_NM = 2.0  # the paper takes a rod as 20 nm
CUTOFF = 3.0
AREA_PER_PARTICLE = 1.242  # of the tensionless membrane at the default parameters
# Calibrated for k_mb from 10 to 40: the same over the mean cosine of a director's tilt.
PRESSED_AREA = 1.3

BAROSTAT_EVERY, BAROSTAT_STEP = 200, 0.1  # about half of such steps are accepted
INTACT_EVERY = 500  # steps between looks for a tear

K_MB = 10.0
RIGIDITY_SLOPE, RIGIDITY_OFFSET = 1.75, -1.6  # calibrated against k_mb, at eps = 5

# Calibrated at eps_mt = 2: a meshless membrane has fewer particles to an area than a mesh, so each
# must attract this much more strongly for the same adhesion.
CONTACT_STRENGTH = 1.16

# Sec. II B
ROD_BEADS = 10
ROD_BOND_LENGTH = 1.15
ROD_SPRING = 40.0
ROD_BENDING = 4000.0
CLOSED_ROD = 2 * math.sin(math.pi / ROD_BEADS) / ROD_BOND_LENGTH  # the curvature of a ring


OsmoticPressure = Annotated[
    Finite,
    Field(
        description="pressure inside a vesicle or a tube less that outside, in kT/sigma^3",
        exclude_if=lambda pressure: pressure == 0,
    ),
]


class Material(Parameters):
    eps: Positive = Field(
        default=5.0, description="strength of the attraction in kT; it sets the edge tension"
    )
    k_mb: Positive = Field(default=K_MB, description="tilt and bend stiffness, in kT")
    bending_rigidity: Positive | None = Field(
        default=None,
        description="bending rigidity in kT, instead of k_mb, which then follows by a calibration",
    )
    k_r: Positive = Field(
        default=4.0, description="stiffness of rods and inclusions, as a multiple of k_mb"
    )
    rod_beads: Annotated[int, Field(ge=2, le=10_000)] = Field(
        default=ROD_BEADS,
        description="number of particles in a rod",
        exclude_if=lambda beads: beads == ROD_BEADS,
    )
    c_rod: Finite = Field(default=0.0, description="spontaneous curvature of a rod, in 1/sigma")
    c_side: Finite = Field(
        default=0.0,
        description="curvature that a rod gives the membrane beside it, in 1/sigma",
        exclude_if=lambda curvature: curvature == 0,
    )
    c_iso: Finite = Field(
        default=0.0, description="spontaneous curvature of an inclusion, in 1/sigma"
    )
    sigma_nm: SigmaNm = None

    @classmethod
    def lab_scale(cls, values: Mapping[str, Any]) -> Scale:
        sigma = (given := set_sigma(values)) or SIGMA_NM
        diffusion = MEMBRANE_MOBILITY / sigma
        return Scale(sigma, given is None, molecule="membrane particle", diffusion=diffusion)

    @field_validator("c_rod")
    @classmethod
    def _open_rod(cls, curvature: float, given: ValidationInfo) -> float:
        ring = 2 * math.sin(math.pi / given.data.get("rod_beads", ROD_BEADS)) / ROD_BOND_LENGTH
        if abs(curvature) >= ring:
            raise ValueError(f"a rod closes into a ring at {ring:.3f}, in units of 1/sigma")
        return curvature

    @model_validator(mode="after")
    def _one_stiffness(self) -> Self:
        if self.bending_rigidity is not None and self.k_mb != K_MB:
            raise ValueError("Give bending_rigidity or k_mb, not both")
        return self

    @property
    def stiffness(self) -> float:
        """The tilt and bend stiffness in use, in kT: `k_mb`, or what `bending_rigidity` needs."""
        if self.bending_rigidity is None:
            return self.k_mb
        return (self.bending_rigidity - RIGIDITY_OFFSET) / RIGIDITY_SLOPE


@lists_fields
class Membrane(Model, Material):
    """The model of the meshless membrane, with its rods and inclusions.

    The units are σ (a particle's diameter), kT and τ₀, the paper's unit of time.

    Examples
    --------
    >>> round(meshless.Membrane(bending_rigidity=20).stiffness, 2)
    12.34
    """

    is_membrane: ClassVar[bool] = True
    neighbour_skin: ClassVar[float] = 2.0
    energy_degrees: ClassVar[dict[str, int]] = {
        "c_rod": 4,
        "c_iso": 2,
        "c_side": 2,
        "k_r": 1,
        "eps": 1,
    }
    bond_labels: ClassVar[tuple[str, ...]] = ("rod",)
    angle_labels: ClassVar[tuple[str, ...]] = ("rod",)

    tension: Finite | None = Field(
        default=None,
        description="tension of a sheet across x and y, in kT/sigma^2; None fixes the box",
    )
    osmotic_pressure: OsmoticPressure = 0.0

    def particle_types(self) -> list[ParticleType]:
        return [
            ParticleType(label, mass=1.0, diameter=1.0, own_inertia=1.0, colour=colour)
            for label, colour in zip(TYPES, COLOURS, strict=True)
        ]

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        if not isinstance(other.model, Membrane):
            return []
        own = Component(name, self)
        plain = f"epsilon {self.eps} stiffness {self.stiffness}"
        inclusion = (
            f"epsilon {self.eps} stiffness {self.k_r * self.stiffness} curvature {self.c_iso}"
        )
        rod = f"{plain} curvature {self.c_side}" if self.c_side else plain
        by_type = dict(zip(map(own.label, TYPES), (plain, inclusion, rod), strict=True))
        return [
            Coefficients((a, b), "meshless", by_type[a] if a == b else "")
            for a, b in product(by_type, map(other.label, TYPES))
        ]

    def bond_coefficients(self, name: str) -> list[Coefficients]:
        spring = f"k {ROD_SPRING} length {ROD_BOND_LENGTH}"
        alignment = f"stiffness {self.k_r * self.stiffness} curvature {self.c_rod}"
        return [Coefficients((f"{name}_rod",), "meshless/rod", f"{spring} {alignment}")]

    def angle_coefficients(self, name: str) -> list[Coefficients]:
        # The paper's C_r = 1 - (C_rod l)^2 / 2 is the cosine of this deflection.
        deflection = math.degrees(2 * math.asin(abs(self.c_rod) * ROD_BOND_LENGTH / 2))
        arguments = f"{ROD_BENDING / 2} {180 - deflection!r}"
        return [Coefficients((f"{name}_rod",), "cosine/squared", arguments, "rod_bend")]

    def coat_contact(self) -> Contact:
        return Contact(strength=CONTACT_STRENGTH)

    def dynamics(self, name: str, thermostat: bool, others: Sequence[Component]) -> list[str]:
        move, *rest = super().dynamics(name, thermostat, others)
        lines = [f"{move} spin no" if thermostat else move, *rest]
        if self.osmotic_pressure:
            lines += [
                f"variable {name}_pressure equal {self.osmotic_pressure}",
                f"fix {name}_pressure {name} meshless/pressure v_{name}_pressure "
                f"area {PRESSED_AREA}",
            ]
        if self.tension is not None and thermostat:
            solutes = " solutes yes" * any(not other.model.is_membrane for other in others)
            lines += [
                f"variable {name}_tension equal {self.tension}",
                f"fix {name}_barostat all mesh/barostat {BAROSTAT_EVERY} temp 1.0 seed ${{seed}} "
                f"tension v_{name}_tension step {BAROSTAT_STEP} attempts 2{solutes}",
                f"fix {name}_intact {name} meshless/intact {INTACT_EVERY}",
            ]
        return lines

    @classmethod
    def observables(cls, components: Sequence[Component]) -> Observables:
        return Observables(
            [
                "compute meshless_energy all pair meshless",
                "compute rod_energy all meshless/rod/energy",
                "compute rod_angles all pe angle",  # for decks that name it; rod_bend does not
            ],
            {
                "membrane_repulsion": "c_meshless_energy[1]",
                "membrane_attraction": "c_meshless_energy[2]",
                "membrane_tilt": "c_meshless_energy[3]+c_rod_energy[2]",
                "membrane_bend": "c_meshless_energy[4]+c_rod_energy[3]",
                "rod_stretch": "c_rod_energy[1]",
            },
            frozen=[f"count({component.name})" for component in components],
        )

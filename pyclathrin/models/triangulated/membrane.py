"""The parameters of a triangulated membrane, and the LAMMPS commands that they stand for."""

from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement, product
from typing import Any, ClassVar, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from pyclathrin.core.arrays import Floats
from pyclathrin.core.field_help import lists_fields
from pyclathrin.core.parameters import (
    Count,
    Finite,
    Natural,
    NonNegative,
    Parameters,
    Positive,
    SigmaNm,
    set_sigma,
)
from pyclathrin.core.units import MEMBRANE_MOBILITY, Scale
from pyclathrin.model import (
    TRIANGLE,
    Coefficients,
    Component,
    Contact,
    Model,
    Observables,
    ParticleType,
)
from pyclathrin.models.triangulated import frame, kinds
from pyclathrin.system import System

COLOURS = ("#9DB7CE", "#D55E00", "#009E73", "#CC79A7")
BAROSTAT_EVERY = 50
ENERGY_TERMS = ("tethers", "bending", "area", "volume", "area_difference")  # of `compute mesh`

BendingKind = Literal["dihedral", "laplacian", "helfrich"]


@lists_fields
class Bending(Parameters):
    """The parameters that choose the kind of mesh and its stiffness.

    Examples
    --------
    >>> triangulated.Bending(bending="helfrich", bending_rigidity="25 kT").bending_rigidity
    25.0
    """

    bending: BendingKind = Field(
        default="dihedral",
        description="kind of bending energy: dihedral (Matthews), laplacian (Giani) or helfrich",
    )
    bending_rigidity: Positive | None = Field(
        default=None,
        description="bending rigidity kappa, in kT; by default that of the kind's usual modulus",
    )
    bending_modulus: NonNegative | None = Field(
        default=None,
        description="the bending term's own lambda_b or k_kappa in kT, instead of bending_rigidity",
    )
    sigma_nm: SigmaNm = None

    @classmethod
    def lab_scale(cls, values: Mapping[str, Any]) -> Scale:
        network = kinds.SPRUNG if values.get("bending") == "laplacian" else kinds.WALLED
        sigma = (given := set_sigma(values)) or network.sigma_nm
        diffusion = MEMBRANE_MOBILITY / (sigma * network.edge)
        return Scale(
            sigma, given is None, molecule="vertex", mass=network.mass, diffusion=diffusion
        )


@lists_fields
class Membrane(Model, Bending):
    """The model of a fluid triangulated membrane.

    The units are σ, kT, and the time in which a unit mass with the energy kT / 2 covers σ. Without
    `bending_rigidity` or `bending_modulus`, the modulus is 8√3 kT for "dihedral", 10 kT for
    "laplacian" and 20 kT for "helfrich".

    Examples
    --------
    >>> round(triangulated.Membrane(bending_rigidity=20).modulus, 2)
    23.37
    """

    is_membrane: ClassVar[bool] = True
    sort_particles: ClassVar[bool] = False
    angle_labels: ClassVar[tuple[str, ...]] = (TRIANGLE,)

    curvatures: tuple[Finite, ...] = Field(
        default=(0.0,),
        min_length=1,
        description="spontaneous curvature c1 + c2 of each type of vertex, in 1/sigma; for "
        "helfrich only",
    )
    k_m: Positive = Field(
        default=kinds.FENE_STIFFNESS,
        description="stiffness of the tethers, in kT/sigma^2; for laplacian only",
    )
    area_stiffness: NonNegative | None = Field(
        default=None,
        description="K in the energy K (A - A0)^2 of the area, in kT/sigma^4; by default 1, and "
        "0 for laplacian",
    )
    reduced_volume: Positive | None = Field(
        default=None,
        le=1,
        description="volume to hold, over that of a sphere of the same area; None leaves it free",
    )
    volume_stiffness: Positive = Field(
        default=1.0, description="K in the energy K (V - V0)^2 of the held volume, in kT/sigma^6"
    )
    pressure: Finite = Field(
        default=0.0, description="pressure inside less that outside, in kT/sigma^3"
    )
    integrated_curvature: Finite = Field(
        default=0.0,
        description="preferred integral M0 of the mean curvature over the surface, in sigma",
    )
    area_difference_stiffness: NonNegative = Field(
        default=0.0, description="K in the energy K (M - M0)^2 of that integral, in kT/sigma^2"
    )
    flip_every: Natural = Field(
        default=20,
        description="steps between sweeps of tether flips; 0 for none, which makes a solid",
    )
    boundary: Literal["fixed", "frame", "barostat"] = Field(
        default="fixed",
        description="what lets a sheet's projected area change: a frame, a barostat, or nothing "
        "if fixed",
    )
    tension: Finite = Field(
        default=0.0, description="tension that the frame or the barostat applies, in kT/sigma^2"
    )
    e_frame: Finite | None = Field(
        default=None,
        description="energy of a border vertex in kT; by default calibrated to leave no tension",
    )
    frame_every: Count = Field(default=20, description="steps between moves of the frame")
    linear_above: Positive | None = Field(
        default=None,
        description="energy in kT above which the steep walls go on along their tangent",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.bending_rigidity is not None and self.bending_modulus is not None:
            raise ValueError("Give bending_rigidity or bending_modulus, not both")
        if any(self.curvatures) and self.bending != "helfrich":
            raise ValueError("Spontaneous curvatures need bending='helfrich'")
        if self.k_m != kinds.FENE_STIFFNESS and self.kind.network != kinds.SPRUNG:
            raise ValueError("k_m is the stiffness of the tethers of bending='laplacian' only")
        if self.linear_above and self.kind.network != kinds.WALLED:
            raise ValueError("linear_above is for walls, which bending='laplacian' does not have")
        if self.tension and self.boundary == "fixed":
            raise ValueError("A tension needs a sheet with a frame or a barostat")
        if self.boundary == "frame" and self.e_frame is None and self.kind.e_frame is None:
            raise ValueError(f"e_frame is not calibrated for bending={self.bending!r}: give it")
        return self

    @property
    def kind(self) -> kinds.Kind:
        """The tethers, the default modulus and the calibration that go with `bending`."""
        return kinds.KINDS[self.bending]

    @property
    def modulus(self) -> float:
        """The coefficient of the bending term that is in use, in kT."""
        if self.bending_rigidity is not None:
            return (self.bending_rigidity - self.kind.offset) / self.kind.slope
        return self.kind.modulus if self.bending_modulus is None else self.bending_modulus

    @property
    def area_spring(self) -> float:
        """The stiffness of the area term that is in use, in kT/σ⁴."""
        given = self.area_stiffness
        return self.kind.network.area_stiffness if given is None else given

    @property
    def _knee(self) -> str:
        return f" linear_above {self.linear_above:g}" if self.linear_above else ""

    def particle_types(self) -> list[ParticleType]:
        network = self.kind.network
        return [
            ParticleType(
                f"vertex{number + 1 if number else ''}",
                network.mass,
                network.edge,
                colour=COLOURS[number % len(COLOURS)],
            )
            for number in range(len(self.curvatures))
        ]

    def pair_coefficients(self, name: str, other: Component) -> list[Coefficients]:
        network = self.kind.network
        if not isinstance(other.model, Membrane) or other.model.kind.network != network:
            return []
        if network == kinds.WALLED:
            energy = "mesh_repulsion"
            style, arguments = "mesh/wall", "strength {} onset {} limit {}".format(*kinds.REPULSION)
            arguments += self._knee
        else:
            size, energy = kinds.WCA_DIAMETER, "excluded_volume"
            style, arguments = "lj/cut", f"{kinds.WCA_STRENGTH} {size} {2 ** (1 / 6) * size!r}"
        own, others = self.labels(name), other.model.labels(other.name)
        pairs = combinations_with_replacement(own, 2) if own == others else product(own, others)
        return [Coefficients(pair, style, arguments, energy) for pair in pairs]

    def angle_coefficients(self, name: str) -> list[Coefficients]:
        network, own = self.kind.network, Component(name, self)
        terms = [
            "tether/wall {} {} {}".format(*kinds.TETHER) + self._knee
            if network == kinds.WALLED
            else f"tether/fene {self.k_m} {kinds.FENE_LENGTH} {kinds.FENE_RANGE}",
            f"bending/{self.bending} {self.modulus!r}",
            *(
                f"curvature {label} {curvature}"
                for label, curvature in zip(self.labels(name), self.curvatures, strict=True)
                if curvature
            ),
        ]
        if self.area_spring or self.reduced_volume:
            terms.append(f"area/triangle {self.area_spring} {network.triangle!r}")
        if self.reduced_volume:
            terms.append(f"volume/reduced {self.volume_stiffness} {self.reduced_volume}")
        if self.pressure:
            terms.append(f"pressure {self.pressure}")
        if stiffness := self.area_difference_stiffness:
            terms.append(f"area_difference {stiffness} {self.integrated_curvature}")
        return [Coefficients((own.label(TRIANGLE),), "mesh", " ".join(terms))]

    def coat_contact(self) -> Contact:
        return Contact("mesh/contact", "side positive", longest_edge=self.kind.network.limit)

    def labels(self, name: str) -> list[str]:
        """Return the LAMMPS labels of the types of vertex.

        Parameters
        ----------
        name
            The name of the component.

        Returns
        -------
        list of str
            One label for each of `curvatures`.
        """
        return [Component(name, self).label(kind.label) for kind in self.particle_types()]

    def parallel_ghost_cutoff(self, other: Component) -> float:
        return round(self.kind.network.limit + self.neighbour_skin, 6)

    def bin_size(self) -> float:
        # A surface leaves most bins empty, and LAMMPS's small ones would fill the memory.
        return 1.5 if self.kind.network == kinds.WALLED else 1.0

    def dynamics(self, name: str, thermostat: bool, others: Sequence[Component]) -> list[str]:
        """Return the fixes that move the vertices, flip the tethers, and move the boundary.

        Without a thermostat there are no Monte Carlo moves either, so energy is conserved.
        """
        if any(other.model.moves_membranes for other in others):
            return []
        bath = "temp 1.0 seed ${seed}"
        move = "langevin/oriented rotate no damp ${damp} " + bath if thermostat else "nve"
        lines = [f"fix {name}_move {name} {move}", "min_modify dmax 0.005"]
        if self.flip_every:
            options = f"fewest {self.kind.network.fewest_edges}" if thermostat else "attempts 0"
            lines.append(f"fix {name}_flip {name} mesh/flip {self.flip_every} {bath} {options}")
        if self.boundary != "fixed":
            lines.append(f"variable {name}_tension equal {self.tension}")
        bath += f" tension v_{name}_tension"
        if self.boundary == "frame":
            energy = self.kind.e_frame if self.e_frame is None else self.e_frame
            options = f"energy {energy}{self._knee}" + (
                "" if thermostat else " shifts 0 1 border 0"
            )
            if excluded := [other.name for other in others if other.model.binds_one_side]:
                lines.append(f"group {name}_excluded union {' '.join(excluded)}")
                options += f" exclude {name}_excluded"
            lines.append(f"fix {name}_frame {name} mesh/frame {self.frame_every} {bath} {options}")
        if self.boundary == "barostat":
            # About twice the scatter of the side that the tethers, or the area term, allow.
            step = f"$(1/sqrt(150+{self.area_spring}*lx*lx):%.3g)"
            options = f"step {step} attempts {2 if thermostat else 0}"
            options += " solutes yes" * any(not other.model.is_membrane for other in others)
            lines.append(f"fix {name}_barostat all mesh/barostat {BAROSTAT_EVERY} {bath} {options}")
        return lines

    def blocks(self, name: str, system: System, points: Floats) -> NDArray[np.bool_] | bool:
        if self.boundary != "frame":
            return False
        surface, own = system.surface, system.select(name)[np.unique(system.triangles)]
        return frame.near_zone(points, surface.vertices[surface.on_boundary & own], system.box)

    @classmethod
    def observables(cls, components: Sequence[Component]) -> Observables:
        found = Observables(
            ["compute mesh all mesh"],
            {f"mesh_{term}": f"c_mesh[{k}]" for k, term in enumerate(ENERGY_TERMS, 1)},
            {"surface_area": "c_mesh[6]", "enclosed_volume": "c_mesh[7]"},
            frozen=[f"3*count({component.name})" for component in components],
            units={"surface_area": "sigma^2", "enclosed_volume": "sigma^3"},
        )
        for component in components:
            name, model = component.name, component.model
            assert isinstance(model, Membrane)
            prefix = f"{name}_" if len(components) > 1 else ""
            if model.flip_every:
                found.others[f"{prefix}flip_acceptance"] = f"f_{name}_flip[1]"
            if model.boundary == "frame":
                found.energies[f"{name}_frame"] = f"f_{name}_frame"
                found.units[f"{prefix}r_frame"] = "sigma"
                columns = ("frame_acceptance", "border_acceptance", "r_frame", "n_border")
                for k, column in enumerate(columns, 1):
                    found.others[prefix + column] = f"f_{name}_frame[{k}]"
        return found

"""A binding site: one subunit's shape, its zones, and the lattice that it joins."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.core.field_help import lists_fields
from pyclathrin.core.parameters import Finite, Parameters, Positive, checked
from pyclathrin.core.quantities import reduced
from pyclathrin.core.units import TEMPERATURE, Scale, Units
from pyclathrin.model import Component, Model, ParticleType
from pyclathrin.models.subunit.theory import Mobility, perrin
from pyclathrin.system import System

Point = tuple[Finite, Finite, Finite]
Negative = Annotated[float, Field(lt=0, allow_inf_nan=False)]
Potential = Literal["harmonic", "lj"]

SURFACE_TOLERANCE = 0.02  # relative, as in fix subunit
MOST_SITES = 31  # LAMMPS has no more groups


def scale_at(values: Mapping[str, Any]) -> Scale:
    """Return nm, ns, and kT at the `temperature` among the `values` of some parameters."""
    kelvin = reduced("temperature", values.get("temperature", TEMPERATURE), "K", Units())
    return Scale(1.0, time_s=1e-9, temperature=checked("temperature", kelvin, Positive))


class Shape(Parameters):
    """The super-ellipsoid (rho / radius)^exponent + |z / half_length|^exponent <= 1, in nm."""

    half_length: Positive = Field(description="in nm")
    radius: Positive = Field(description="in nm")
    exponent: float = Field(default=3.0, ge=1.2, le=20)

    def gauge(self, points: Floats) -> Floats:
        """Return by how much the shape must be scaled for its surface to meet each point."""
        rho = np.hypot(points[..., 0], points[..., 1]) / self.radius
        z = np.abs(points[..., 2]) / self.half_length
        return np.asarray((rho**self.exponent + z**self.exponent) ** (1 / self.exponent))

    def onto_surface(self, points: Floats) -> Floats:
        return points / self.gauge(points)[..., None]

    def grid(self, count: int) -> Floats:
        """Return points of the surface, by `count` latitudes and longitudes."""
        polar, azimuth = np.meshgrid(
            np.linspace(0, np.pi, count), np.linspace(0, 2 * np.pi, count), indexing="ij"
        )
        rho = self.radius * np.sin(polar)
        z = self.half_length * np.cos(polar)
        return self.onto_surface(np.stack([rho * np.cos(azimuth), rho * np.sin(azimuth), z], -1))


class Zone(Parameters):
    """A point of the subunit's surface, and the fixed point that attracts it."""

    point: Point = Field(description="in nm")
    energy: Negative = Field(description="in kT")
    width: Positive = Field(description="binding radius, or sigma if Lennard-Jones, in nm")
    potential: Potential = "harmonic"
    target: Point | None = Field(
        default=None, description="in nm; by default the point when docked"
    )

    @property
    def binding_radius(self) -> float:
        steepest = (26 / 7) ** (1 / 6) - 2 ** (1 / 6)
        return self.width * (steepest if self.potential == "lj" else 1)


class Radii(Parameters):
    """Distances between the centres of the subunit and its partner, in nm."""

    arrival: Positive = Field(default=10.0, description="in nm")
    unbinding: Positive = Field(default=11.0, description="in nm")
    launch: Positive = Field(default=400.0, description="in nm")
    far: Positive = Field(default=3200.0, description="in nm")


class Neighbour(Parameters):
    """A subunit of the lattice, in the frame of the docked one, whose long axis is z."""

    position: Point = Field(description="in nm")
    axis: Point = (0.0, 0.0, 1.0)

    @model_validator(mode="after")
    def _has_a_direction(self) -> Self:
        if not np.linalg.norm(self.axis) > 0:
            raise ValueError("its axis has zero length")
        return self

    @property
    def quaternion(self) -> Floats:
        x, y, z = np.array(self.axis) / np.copysign(np.linalg.norm(self.axis), self.axis[2])
        return np.asarray(np.array([1 + z, -y, x, 0]) / np.sqrt(2 + 2 * z))


@lists_fields
class Subunit(Model):
    """The model of a hard subunit that diffuses round a fixed lattice of its own kind.

    The units are nm, ns and kT. The first particle of its component is the docked subunit, and the
    second is its partner, the subunit of the lattice from which distances are measured.

    Examples
    --------
    >>> zone = {"point": [0, 0, -2], "energy": -6, "width": 0.5}
    >>> ball = subunit.Subunit(shape={"half_length": 2, "radius": 2}, zones=[zone])
    >>> round(ball.mobility.parallel, 3)  # in nm^2/ns
    0.109
    """

    units: ClassVar[str] = "Brownian dynamics in ns and nm"

    shape: Shape = Field(
        description="the hard body, a super-ellipsoid along z: its `half_length` and `radius` "
        "in nanometres, and optionally its `exponent`"
    )
    zones: tuple[Zone, ...] = Field(
        min_length=1,
        description="the zones, each with a `point` and a `width` in nanometres, an `energy` in "
        "units of kT, and optionally a `potential` (harmonic or lj) and a `target`",
    )
    radii: Radii = Field(
        default=Radii(),
        description="distances from the partner's centre, in nanometres, at which the subunit "
        "has arrived, has unbound, is launched, and is far away",
    )
    temperature: Positive = Field(default=298.0, description="temperature of the solvent, in K")
    viscosity: Positive = Field(default=1.0, description="viscosity of the solvent, in mPa s")
    diffusion: tuple[Positive, Positive, Positive, Positive] | None = Field(
        default=None,
        description="diffusion coefficients along and across the long axis (nm^2/ns), then "
        "about it and end over end (rad^2/ns); by default those of a spheroid",
    )

    @classmethod
    def lab_scale(cls, values: Mapping[str, Any]) -> Scale:
        return scale_at(values)

    @model_validator(mode="after")
    def _zones_are_on_the_surface(self) -> Self:
        for number, zone in enumerate(self.zones, 1):
            point = np.array(zone.point)
            if abs((gauge := self.shape.gauge(point)) - 1) > SURFACE_TOLERANCE:
                hint = f"; it is met at {(point / gauge).round(3).tolist()}" if gauge else ""
                raise ValueError(f"Zone {number} at {list(zone.point)} is off the surface{hint}")
        return self

    @property
    def mobility(self) -> Mobility:
        """The four diffusion coefficients in use, in nm²/ns and rad²/ns, as for `diffusion`."""
        if self.diffusion:
            return Mobility(*self.diffusion)
        return perrin(self.shape.half_length, self.shape.radius, self.temperature, self.viscosity)

    def particle_types(self) -> list[ParticleType]:
        return [ParticleType("subunit", 1.0, 2 * min(self.shape.radius, self.shape.half_length))]

    def dynamics(self, name: str, thermostat: bool, others: Sequence[Component]) -> list[str]:
        def words(*numbers: float) -> str:
            return " ".join(f"{number:.10g}" for number in numbers)

        parts = [
            f"fix {name} {name} subunit shape {words(*dict(self.shape).values())}",
            f"diffusion {words(*self.mobility)}",
            f"radii {words(*dict(self.radii).values())}",
        ]
        for zone in self.zones:
            target = f" target {words(*zone.target)}" if zone.target else ""
            parts += [
                f"zone {zone.potential} {words(*zone.point, zone.energy, zone.width)}{target}"
            ]
        return [" &\n    ".join(parts)]


@lists_fields
class Site(Subunit):
    """A binding site: a `Subunit`, and the fixed lattice that it joins.

    Examples
    --------
    >>> site = subunit.Site(
    ...     shape={"half_length": 2, "radius": 2},
    ...     zones=[{"point": [0, 0, -2], "energy": -6, "width": 0.5}],
    ...     lattice=[{"position": [0, 0, -4]}],
    ... )
    >>> len(subunit.system(site))
    2
    """

    lattice: tuple[Neighbour, ...] = Field(
        min_length=1,
        description="the fixed subunits, with the partner first: each has a `position` in "
        "nanometres and optionally an `axis`, in the frame of the docked subunit",
    )

    @model_validator(mode="after")
    def _starts_outside_the_lattice(self) -> Self:
        skin = self.shape.grid(25).reshape(-1, 3)
        for number, body in enumerate(self.lattice, 1):
            offsets, axis = skin - body.position, np.array(body.axis) / np.linalg.norm(body.axis)
            along = offsets @ axis
            across = np.linalg.norm(offsets - along[:, None] * axis, axis=1)
            inside = self.shape.gauge(np.column_stack([across, 0 * along, along])).min() < 0.995
            if inside or self.shape.gauge(np.array(body.position)) < 1:
                raise ValueError(
                    "The docked subunit starts inside the lattice: it overlaps lattice subunit "
                    f"{number}, at {list(body.position)}"
                )
        return self

    @model_validator(mode="after")
    def _radii_are_in_order(self) -> Self:
        near = (self.radii.arrival, self.radii.unbinding)
        bound = np.linalg.norm(self.lattice[0].position) + min(z.binding_radius for z in self.zones)
        if not bound < min(near) <= max(near) < self.radii.launch < self.radii.far:
            raise ValueError(
                f"The radii are out of order ({self.radii}): arrival and unbinding must exceed the "
                f"distance of a bound subunit from its partner, {bound:.3g} nm; launch must "
                "exceed both, and far must exceed launch"
            )
        return self


def system(sites: Site | Mapping[str, Site]) -> System:
    """Return the system of one site, or of several side by side that do not see each other.

    Parameters
    ----------
    sites
        One site, whose component is then named "site", or up to 31 sites by name.

    Returns
    -------
    System
        A component for each site. Its first particle is the docked subunit, and the rest are the
        lattice.

    Examples
    --------
    >>> tips = subunit.system({"blunt": subunit.actin([2, 1]), "notch": subunit.actin([2, 3])})
    >>> [(part.name, int(tips.select(part.name).sum())) for part in tips.components]
    [('blunt', 4), ('notch', 6)]
    """
    named = {"site": sites} if isinstance(sites, Site) else sites
    if not 0 < len(named) <= MOST_SITES:
        raise InputError(f"A run holds 1 to {MOST_SITES} sites, not {len(named)}.")
    docked = Neighbour(position=(0, 0, 0))
    centres = [np.array([b.position for b in (docked, *s.lattice)]) for s in named.values()]
    margin = 2 * max(max(s.shape.half_length, s.shape.radius) for s in named.values())
    cell = np.max([np.ptp(points, axis=0) for points in centres], axis=0) + 2 * margin
    parts = []
    for place, ((name, site), points) in enumerate(zip(named.items(), centres, strict=True)):
        parts.append(
            System.at_rest(
                Component(
                    name, Subunit(**{key: getattr(site, key) for key in Subunit.model_fields})
                ),
                cell * [len(named), 1, 1],
                points - points.min(axis=0) + margin + [place * cell[0], 0, 0],
                np.array([body.quaternion for body in (docked, *site.lattice)]),
                types=[0] * len(points),
            )
        )
    return sum(parts[1:], parts[0])

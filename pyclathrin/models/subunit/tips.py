"""The tips of microtubules and actin filaments.

The paper's table of parameters was not available, so this geometry is a reconstruction.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError
from pyclathrin.core.field_help import lists_parameters
from pyclathrin.core.parameters import Count, Natural, NonNegative, Parameters, Positive, checked
from pyclathrin.core.units import Scale
from pyclathrin.models.subunit.site import Negative, Potential, Shape, Site, Zone, scale_at

PROTOFILAMENTS, STARTS = 13, 3  # one turn of the lattice rises by three monomers
OPPOSITE_SEAM = PROTOFILAMENTS // 2
BINDING_RADIUS = 0.5
LONGEST = 10_000  # subunits in a protofilament
ZONES = 3  # in each bond
LJ_DEEPENING = 30 / 20.4  # of the paper's longitudinal bond; we apply it to lateral ones too


class Bonds(Parameters):
    """What tubulin and actin share. Energies are of whole bonds, in kT; lengths are in nm."""

    half_length: Positive = Field(description="half of a subunit's length, in nm")
    radius: Positive = Field(default=2.0, description="radius of a subunit, in nm")
    exponent: float = Field(
        default=3.0,
        ge=1.2,
        le=20,
        description="exponent of the subunit's super-ellipsoid; 2 gives a spheroid, and more a "
        "blunter body",
    )
    potential: Potential = Field(
        default="harmonic", description="form of a zone's well: harmonic, or lj for Lennard-Jones"
    )
    u_long: Negative | None = Field(
        default=None,
        description="energy of the whole longitudinal bond, in kT; by default -20.4 for tubulin "
        "and -19.3 for actin, times 30/20.4 with lj",
    )
    u_lat: Negative | None = Field(
        default=None,
        description="energy of each whole lateral bond, in kT; by default -6.5 for tubulin and "
        "-6.2 for actin, times 30/20.4 with lj",
    )
    stiffness: Positive | None = Field(
        default=None,
        description="stiffness of a harmonic longitudinal zone, in kT/nm^2; by default that of "
        "a binding radius of 0.5 nm",
    )
    sigma: Positive = Field(default=0.6, description="width of a Lennard-Jones zone, in nm")
    zone_offset: NonNegative = Field(
        default=0.4, description="distance of the longitudinal zones from the axis, in nm"
    )
    lateral_spread: NonNegative = Field(
        default=1.0, description="factor on the size of the triangle of a lateral bond's zones"
    )
    bonds: Literal["all", "longitudinal", "lateral"] = Field(
        default="all",
        description="which bonds attract: all, or only the longitudinal or the lateral ones",
    )
    inert_below: bool = Field(
        default=True, description="with lateral bonds alone, whether a subunit lies below the site"
    )
    temperature: Positive = Field(default=298.0, description="temperature of the solvent, in K")
    viscosity: Positive = Field(default=1.0, description="viscosity of the solvent, in mPa s")

    harmonic_energies: ClassVar[tuple[float, float]]
    lateral_height: ClassVar[float]

    @classmethod
    def lab_scale(cls, values: Mapping[str, Any]) -> Scale:
        return scale_at(values)

    @property
    def shape(self) -> Shape:
        return Shape(half_length=self.half_length, radius=self.radius, exponent=self.exponent)

    @property
    def energies(self) -> tuple[float, float]:
        scale = LJ_DEEPENING if self.potential == "lj" else 1
        long, lateral = self.harmonic_energies
        return self.u_long or scale * long, self.u_lat or scale * lateral

    def zones(
        self, points: Floats, energy: float, binding_radius: float, lift: float = 0
    ) -> list[Zone]:
        width = self.sigma if self.potential == "lj" else binding_radius
        return [
            Zone(
                point=(x, y, z),
                energy=energy / ZONES,
                width=width,
                potential=self.potential,
                target=(x, y, z + lift) if lift else None,
            )
            for x, y, z in points.tolist()
        ]

    def longitudinal_zones(self) -> list[Zone]:
        if self.zone_offset >= self.radius:
            raise InputError(f"zone_offset must be below the radius, {self.radius:g} nm.")
        if self.stiffness and self.potential == "lj":
            raise InputError("stiffness is for the harmonic potential; use sigma with lj.")
        rho, angles = self.zone_offset, 2 * np.pi * np.arange(ZONES) / ZONES
        z = -self.half_length * (1 - (rho / self.radius) ** self.exponent) ** (1 / self.exponent)
        points = np.column_stack([rho * np.cos(angles), rho * np.sin(angles), np.full(ZONES, z)])
        energy = self.energies[0]
        reach = math.sqrt(-2 * energy / ZONES / self.stiffness) if self.stiffness else None
        to_partner = -2 * (self.half_length + z)  # the targets are on its surface
        return self.zones(points, energy, reach or BINDING_RADIUS, to_partner)

    def lateral_zones(self, neighbour: Floats, share: float) -> list[Zone]:
        """A triangle round the midpoint, with its apex on the outside of the polymer (+x)."""
        side = np.array([-neighbour[1], neighbour[0], 0]) / np.hypot(*neighbour[:2])
        outwards, up = math.copysign(1, side[0]) * side, np.array([0, 0, self.lateral_height])
        corners = np.array([0.5 * outwards, up - 0.25 * outwards, -up - 0.25 * outwards])
        points = self.shape.onto_surface(neighbour / 2 + self.lateral_spread * corners)
        return self.zones(points, share * self.energies[1], BINDING_RADIUS)

    def site(self, lattice: Floats, shares: Floats) -> Site:
        """Return the site in `lattice`, with lateral bonds of these shares of u_lat."""
        zones = self.longitudinal_zones() if self.bonds != "lateral" else []
        for neighbour, share in zip(lattice[shares > 0], shares[shares > 0], strict=True):
            zones += self.lateral_zones(neighbour, share) if self.bonds != "longitudinal" else []
        if not zones:
            raise InputError("bonds cannot be 'lateral' at a site with no lateral neighbour.")
        partner = np.array([0, 0, -2 * self.half_length])
        if not self.inert_below:
            if self.bonds != "lateral":
                raise InputError("inert_below is for bonds='lateral' only.")
            # Distances are then taken from a lateral neighbour.
            below, partner = np.isclose(lattice, partner).all(axis=1), lattice[shares.argmax()]
            lattice = lattice[~below]
        nearest_first = np.argsort(np.linalg.norm(lattice - partner, axis=1), kind="stable")
        beyond_tubulin = max(2 * self.half_length - 8, 0)
        return Site.parse(
            {
                "shape": self.shape,
                "zones": zones,
                "lattice": [{"position": centre} for centre in lattice[nearest_first].tolist()],
                "radii": {"arrival": 10 + beyond_tubulin, "unbinding": 11 + beyond_tubulin},
                "temperature": self.temperature,
                "viscosity": self.viscosity,
            }
        )


class Tubulin(Bonds):
    half_length: Positive = Field(default=4.0, description="half of a subunit's length, in nm")
    harmonic_energies: ClassVar[tuple[float, float]] = (-20.4, -6.5)
    lateral_height: ClassVar[float] = 2.0


class Actin(Bonds):
    half_length: Positive = Field(default=2.75, description="half of a subunit's length, in nm")
    harmonic_energies: ClassVar[tuple[float, float]] = (-19.3, -6.2)
    lateral_height: ClassVar[float] = 1.0


@lists_parameters(Tubulin)
def microtubule(lengths: Sequence[int], target: int = OPPOSITE_SEAM, **parameters: Any) -> Site:
    """Return the binding site on top of one protofilament at a microtubule's tip.

    The seam lies between the last protofilament and the first. Across it, a dimer has two bonds of
    half strength. The geometry is a reconstruction, since the paper's table of parameters was not
    available.

    Parameters
    ----------
    lengths
        The lengths of all 13 protofilaments, in dimers.
    target
        The protofilament that has the site, from 0 to 12. By default it is opposite the seam.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    Site
        The site, with three zones for each bond.

    Examples
    --------
    >>> site = subunit.microtubule([2] * 13)
    >>> len(site.lattice), round(sum(zone.energy for zone in site.zones), 1)
    (26, -20.4)
    """
    model = Tubulin.parse(parameters)
    filament, row = _subunits(lengths, target, PROTOFILAMENTS)
    angle = 2 * np.pi * (filament - target) / PROTOFILAMENTS
    tube = model.radius / math.sin(math.pi / PROTOFILAMENTS)
    height = model.half_length * (2 * row + STARTS * (filament - target) / PROTOFILAMENTS)
    lattice = np.column_stack([tube * (np.cos(angle) - 1), tube * np.sin(angle), height])
    beside = np.isin((filament - target) % PROTOFILAMENTS, (1, PROTOFILAMENTS - 1))
    stagger = np.abs(height) / model.half_length
    return model.site(lattice, beside * np.select([stagger < 0.5, stagger < 1.5], [1, 0.5]))


@lists_parameters(Actin)
def actin(lengths: Sequence[int], target: int = 0, **parameters: Any) -> Site:
    """Return the binding site on top of one strand at an actin filament's tip.

    The geometry is a reconstruction, since the paper's table of parameters was not available.

    Parameters
    ----------
    lengths
        The lengths of the two strands, in subunits. The second strand starts half a subunit higher.
    target
        The strand that has the site, 0 or 1.
    **parameters
        Any of the model's parameters, which are listed under Other Parameters.

    Returns
    -------
    Site
        The site, with three zones for each bond.

    Examples
    --------
    >>> site = subunit.actin([3, 3])  # one longitudinal bond and one lateral bond
    >>> len(site.zones), round(sum(zone.energy for zone in site.zones), 1)
    (6, -25.5)
    """
    model = Actin.parse(parameters)
    strand, row = _subunits(lengths, target, 2)
    height = model.half_length * (2 * row + strand - target)
    lattice = np.column_stack([0 * height, 2 * model.radius * (strand - target), height])
    return model.site(lattice, np.where(np.abs(height) < 1.5 * model.half_length, 1.0, 0.0))


def _subunits(lengths: Sequence[int], target: int, count: int) -> tuple[Floats, Floats]:
    """Return each subunit's protofilament, and its row counted from the docked subunit's."""
    sizes = checked("lengths", lengths, list[Natural])
    if len(sizes) != count:
        raise InputError(f"lengths must be {count} numbers, one a protofilament, not {len(sizes)}.")
    if max(sizes) > LONGEST:
        raise InputError(f"A protofilament cannot be {max(sizes)} long: the limit is {LONGEST}.")
    if not 0 <= checked("target", target, int) < count:
        raise InputError(f"target cannot be {target}: it must be from 0 to {count - 1}.")
    top = checked(f"the length of protofilament {target}", sizes[target], Count)
    rows = np.concatenate([np.arange(size) for size in sizes]) - top
    return np.repeat(np.arange(count, dtype=float), sizes), rows.astype(float)

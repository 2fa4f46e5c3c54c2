"""The sphere that fits a patch of hubs, and the size of cage that its curvature implies."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pyclathrin.core.arrays import Floats, rows
from pyclathrin.core.errors import InputError

FEWEST_HUBS = 5  # any four lie on a sphere
HUB_AREA = 3 * np.sqrt(3) / 4  # in a flat lattice, in square links
# A cage is no sphere, so a part of it has another curvature than the whole. These are the relative
# spreads for the whole and for a small part, calibrated on cages of 28 to 120 hubs.
WHOLE_SPREAD, PART_SPREAD = 0.02, 0.1
Z_95 = 1.96


class Cap(NamedTuple):
    """The spherical cap that points cover evenly. Lengths are in the unit of the points.

    Attributes
    ----------
    radius
        The radius of the sphere, which is infinite for a plane.
    closing_angle
        The angle from the pole to the rim in degrees: 0 if the cap is flat, 90 for a hemisphere,
        and 180 for a whole sphere.
    area
        The area of the cap.
    rim_length
        The length of its rim.
    roughness
        The root mean square distance of the points from the sphere.
    pole
        The position of the middle of the cap, shape (3,).
    axis
        The outward unit normal at the pole, shape (3,).
    """

    radius: float  # infinite for a plane
    closing_angle: float  # in degrees: 0 if flat, 90 for a hemisphere, 180 for a whole sphere
    area: float
    rim_length: float
    roughness: float  # the points' root mean square distance from the sphere
    pole: Floats
    axis: Floats  # the outward normal there


class Size(NamedTuple):
    """A number of hubs with its 95% interval. Each is infinite where a plane would fit."""

    hubs: float
    low: float
    high: float


def fit_cap(points: ArrayLike) -> Cap:
    """Fit a spherical cap to points, which may cover anything from a disc to a whole sphere.

    The sphere is Taubin's algebraic fit. The area follows from the mean squared distance of the
    points from the pole, so no rim has to be found.

    Parameters
    ----------
    points
        At least five positions, shape (N, 3), in any unit of length.

    Returns
    -------
    Cap
        The cap's radius, closing angle, area, rim, roughness, pole and axis.

    Examples
    --------
    >>> ball = surface.shapes.spheroid(400).vertices
    >>> cap = coat.fit_cap(ball[ball[:, 2] > 0])
    >>> round(cap.radius, 1), round(cap.closing_angle)
    (5.2, 90)
    """
    places = rows("points", points, 3)
    if len(places) < FEWEST_HUBS:
        raise InputError(f"A cap needs at least {FEWEST_HUBS} points, not {len(places)}.")
    middle = places.mean(axis=0)
    x = places - middle
    if np.linalg.matrix_rank(x, 1e-9 * np.abs(x).max()) < 2:
        raise InputError("The points lie on one line, so no cap fits them.")
    terms, spread = _terms(x, x)
    fit = np.linalg.svd(terms, full_matrices=False)[2][-1]
    fit *= np.copysign(1, fit[0])
    curvature, b = fit[0] / np.sqrt(spread), fit[1:]
    axis = b / np.linalg.norm(b) if b.any() else np.array([0.0, 0.0, 1.0])
    pole = curvature * spread / (1 + np.linalg.norm(b)) * axis
    # On a cap the squared distance from the pole is uniform, up to area / pi.
    area = 2 * np.pi * (spread + pole @ pole)
    covered = min(area * curvature**2 / (4 * np.pi), 1.0)
    return Cap(
        float(1 / curvature) if curvature > 1e-12 / np.sqrt(spread) else np.inf,
        float(np.degrees(2 * np.arcsin(np.sqrt(covered)))),
        float(area),
        float(2 * np.sqrt(np.pi * area * (1 - covered))),
        float(np.sqrt(np.mean((terms @ fit) ** 2))),
        middle + pole,
        axis,
    )


def implied_size(points: Floats, link: float, link_error: float = 0.0) -> Size:
    """Return the size of the closed cage of which hubs (N, 3) are a part.

    `link` is the mean length of their links and `link_error` its standard error, in their unit.
    """
    cap = fit_cap(points)
    curvature = 1 / cap.radius
    x = points - points.mean(axis=0)
    terms, spread = _terms(x, x)
    _, sizes, axes = np.linalg.svd(terms, full_matrices=False)
    scatter = sizes[-1] ** 2 / (len(points) - 4)
    variance = scatter * np.sum((axes[:-1, 0] / sizes[:-1]) ** 2) / spread
    unseen = np.cos(np.radians(cap.closing_angle) / 2) ** 2
    variance += curvature**2 * (
        (WHOLE_SPREAD + PART_SPREAD * unseen) ** 2 + (link_error / link) ** 2
    )
    curvatures = curvature + Z_95 * np.sqrt(variance) * np.array([0, 1, -1])
    with np.errstate(divide="ignore"):
        areas = 4 * np.pi / (link * curvatures.clip(0)) ** 2
    # Pentagons are smaller than hexagons, and a sphere is larger than its polyhedron: net, 1.
    return Size(*((areas + 1) / HUB_AREA).clip(len(points)).tolist())


def heights_above_sphere(surface: Floats, points: Floats) -> Floats:
    """Return about how far `points` are from the sphere or plane that fits `surface`."""
    middle = surface.mean(axis=0)
    own, theirs = (_terms(x - middle, surface - middle)[0] for x in (surface, points))
    return np.asarray(theirs @ np.linalg.svd(own, full_matrices=False)[2][-1])


def _terms(x: Floats, fitted: Floats) -> tuple[Floats, float]:
    """Taubin's fit of a (|x|^2 - spread) + b.x = 0 has a unit mean gradient; a plane has a = 0."""
    spread = float(np.sum(fitted**2, axis=1).mean())
    squares = np.sum(x**2, axis=-1, keepdims=True)
    return np.concatenate([(squares - spread) / (2 * np.sqrt(spread)), x], axis=-1), spread

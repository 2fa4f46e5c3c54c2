"""Area, volume, topology and curvature of a triangulated surface."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyclathrin.core.errors import InputError
from pyclathrin.measure.columns import with_units
from pyclathrin.surface.graphs import components, summed_by
from pyclathrin.surface.record import Surface
from pyclathrin.system import System


@dataclass(frozen=True)
class Geometry:
    """The measures of a whole triangulated surface, as `geometry` returns them.

    Lengths are in σ for a system, and otherwise in the unit of the surface's vertices.

    Attributes
    ----------
    area
        The total area.
    volume
        The volume inside a closed surface, or inside one period of a tube. Otherwise it is NaN.
    reduced_volume
        The volume over that of a sphere with the same area. It is NaN unless the surface is closed
        and not periodic.
    integrated_mean_curvature
        Half the sum of the edges' lengths times their fold angles. It is a length, which is 4πR for
        a sphere of radius R.
    pieces
        The number of connected pieces.
    open_edges
        The number of closed loops of boundary.
    euler
        The Euler number: vertices less edges plus triangles.
    genus
        The number of handles, summed over the pieces. A periodic tube or sheet has one.
    """

    area: float
    volume: float  # of a closed surface, or of one period of a tube; else NaN
    reduced_volume: float  # of a closed surface: 1 for a sphere
    integrated_mean_curvature: float  # 4πR for a sphere
    pieces: int
    open_edges: int  # closed loops of boundary
    euler: int
    genus: int  # handles, summed over the pieces


@with_units(area="sigma^2", volume="sigma^3", integrated_mean_curvature="sigma")
def geometry(source: Surface | System) -> Geometry:
    """Measure the area, volume, curvature and topology of a whole triangulated surface.

    Parameters
    ----------
    source
        An oriented manifold, as `pyclathrin.surface.cleaned` gives, or a system or frame with a
        triangulated membrane.

    Returns
    -------
    Geometry
        The measures, in σ for a system, and otherwise in the unit of the vertices.

    Examples
    --------
    >>> found = surfaces.geometry(surface.shapes.spheroid(400, aspect=2))
    >>> round(found.reduced_volume, 2), found.genus
    (0.89, 0)
    """
    surface = _surface(source)
    area, volume = surface.area, np.nan if surface.volume is None else surface.volume
    pieces = len(np.unique(surface.piece_of_vertex))
    loops = components(surface.boundary_edges, len(surface.vertices))[surface.on_boundary]
    open_edges = len(np.unique(loops))
    return Geometry(
        area=area,
        volume=volume,
        reduced_volume=(
            np.nan if any(surface.periodic_axes) else float(6 * np.pi**0.5 * volume / area**1.5)
        ),
        integrated_mean_curvature=float(surface.edge_lengths @ surface.folds / 2),
        pieces=pieces,
        open_edges=open_edges,
        euler=surface.euler,
        genus=(2 * pieces - open_edges - surface.euler) // 2,
    )


@with_units(area="sigma^2", mean="1/sigma", gaussian="1/sigma^2")
def curvatures(source: Surface | System) -> pd.DataFrame:
    """Compute the curvatures at each vertex of a triangulated surface (Meyer et al. 2003).

    Parameters
    ----------
    source
        A surface, or a system or frame with a triangulated membrane.

    Returns
    -------
    DataFrame
        A row for each vertex, with lengths in σ or in the unit of the surface's vertices:

        - `vertex`, its index;
        - `area`, its share of the surface, which is its mixed Voronoi area;
        - `mean`, the mean curvature by the cotangent formula;
        - `gaussian`, the Gaussian curvature by the angle deficit.

        A sphere of radius R with outward normals has the curvatures 1/R and 1/R². On a boundary
        both are NaN.

    Examples
    --------
    >>> ball = surface.shapes.spheroid(642)
    >>> ball = ball.moved(2 * ball.vertices / np.linalg.norm(ball.vertices, axis=1, keepdims=True))
    >>> surfaces.curvatures(ball)[["mean", "gaussian"]].mean().round(2).tolist()
    [0.5, 0.25]
    """
    surface = _surface(source)
    count, corners, leaving = len(surface.vertices), surface.triangles.ravel(), surface.side_vectors
    arriving = leaving[:, [2, 0, 1]]
    doubled = 2 * np.linalg.norm(surface.vector_areas, axis=1, keepdims=True)
    dots = -np.einsum("fkx,fkx->fk", leaving, arriving)
    with np.errstate(divide="ignore", invalid="ignore"):  # NaN beside a triangle without area
        facing = (dots / doubled)[:, [2, 0, 1]]  # the cotangent of the angle opposite each side
        pulls = facing[:, :, None] * leaving / 2
        gradients = summed_by(corners, (pulls[:, [2, 0, 1]] - pulls).reshape(-1, 3), count)
        wedges = facing * np.square(leaving).sum(axis=2) / 8
        # Voronoi cells would reach out of an obtuse triangle, so that is shared by a fixed rule.
        shares = np.where(
            (dots <= 0).any(axis=1, keepdims=True),
            doubled * np.where(dots <= 0, 1 / 4, 1 / 8),
            wedges + wedges[:, [2, 0, 1]],
        )
        areas = np.bincount(corners, shares.ravel(), count)
        deficits = 2 * np.pi - np.bincount(corners, np.arctan2(doubled, dots).ravel(), count)
        inner_areas = np.where(surface.on_boundary | (areas == 0), np.nan, areas)
        mean = np.einsum("ix,ix->i", gradients, surface.vertex_normals) / (2 * inner_areas)
    mean[np.isinf(mean)] = np.nan
    table = {"area": areas, "mean": mean, "gaussian": deficits / inner_areas}
    return pd.DataFrame({"vertex": np.arange(count), **table})


def _surface(source: Surface | System) -> Surface:
    if isinstance(source, Surface):
        return source
    if not isinstance(source, System):
        raise InputError(f"Expected a Surface, System or Frame, not a {type(source).__name__}.")
    return source.surface

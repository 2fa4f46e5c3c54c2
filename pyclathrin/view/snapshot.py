"""Systems as scenes of balls and sheets."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, cycle, product

import numpy as np
from matplotlib.colors import to_hex, to_rgb
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.measure import cages
from pyclathrin.system import System
from pyclathrin.view import limbs, style
from pyclathrin.view.raytrace import Camera, Image, Scene

OBLIQUE = (0.45, -1.0, 0.4)
HUB_SHADE = 0.55  # hubs are darker, so that the eye finds the lattice
VERTEX_SIZE = 0.25  # of its diameter, so that the triangles show
SHEET, OUTLINE = "#BFD3E3", "#6F8FAA"
MOST_OUTLINED = 20_000  # triangles; more would be finer than pixels


def whole_positions(system: System) -> Floats:
    """Return positions in which molecules and linked clusters are whole, and centred in the box."""
    positions = system.unwrapped
    _, first_particles, molecule_of = np.unique(
        system.molecules, return_index=True, return_inverse=True
    )
    anchors = positions[first_particles]
    targets = system.positions[first_particles].copy()
    if system.coats():
        index = {molecule: k for k, molecule in enumerate(system.molecules[first_particles])}
        for cluster in cages.clusters(system):
            hubs = np.array([position for _, position in cluster.nodes(data="position")])
            hubs -= system.box * np.floor(hubs.mean(axis=0) / system.box)
            targets[[index[molecule] for molecule in cluster]] = hubs
    shifts = system.box * np.round((targets - anchors) / system.box)
    positions = positions + shifts[molecule_of]
    if len(system.triangles):
        # The vertices of a periodic mesh diffuse through the box, so their images say nothing.
        vertices, periodic = (
            np.unique(system.triangles),
            np.flatnonzero(system.surface.periodic_axes),
        )
        positions[np.ix_(vertices, periodic)] = system.positions[np.ix_(vertices, periodic)]
    return np.asarray(positions)


def near_mesh(system: System, distance: float) -> tuple[Floats, NDArray[np.bool_]]:
    """Return whole positions beside the membrane, and which particles to show.

    Those are the membrane, and the molecules whose first particle is within `distance` of it.
    """
    positions, vertices = whole_positions(system), np.flatnonzero(system.in_membrane)
    if not len(vertices):
        raise InputError(f"{system!r} has no membrane.")
    _, firsts, molecule_of = np.unique(system.molecules, return_index=True, return_inverse=True)
    tree = KDTree(system.positions[vertices], boxsize=system.box)
    gaps, nearest = tree.query(system.positions[firsts])
    offsets = positions[vertices[nearest]] - positions[firsts]
    shifts = system.box * np.round(offsets / system.box)
    return positions + shifts[molecule_of], (gaps <= distance)[molecule_of]


def type_colours(system: System) -> list[str]:
    """Return the colour of each type: its own, or else that of its component."""
    # Coats come first, so that they are gold. None is blue, as a membrane is.
    palette = cycle((style.COAT, style.GREEN, style.PURPLE, style.RED, style.ORANGE))
    plain = [c for c in system.components if not all(k.colour for k in c.model.particle_types())]
    if not any(c.model.binds_one_side for c in plain) and system.in_membrane.any():
        next(palette)
    plain.sort(key=lambda component: not component.model.binds_one_side)
    of_component = dict(zip((c.name for c in plain), palette, strict=False))
    kinds = ((c.name, kind) for c in system.components for kind in c.model.particle_types())
    return [kind.colour or of_component[name] for name, kind in kinds]


def scene_of(
    system: System,
    positions: Floats,
    highlights: Mapping[int, str] | None = None,
    shown: NDArray[np.bool_] | None = None,
) -> Scene:
    """Return the system with a colour per component, or per molecule for those in `highlights`."""
    colours = np.array(type_colours(system), dtype=object)[system.types]
    for molecule, colour in (highlights or {}).items():
        colours[system.molecules == molecule] = colour
    for hubs, _ in system.coats():
        colours[hubs] = [to_hex(HUB_SHADE * np.array(to_rgb(colour))) for colour in colours[hubs]]
    scene, diameters = Scene(), system.diameters
    if len(triangles := system.triangles):
        diameters[triangles] *= VERTEX_SIZE
        drawn = (np.ptp(positions[triangles], axis=1) < system.box / 2).all(axis=1)
        if shown is not None:
            drawn &= shown[triangles].all(axis=1)
        _add_mesh(scene, positions, triangles[drawn], diameters[triangles].min())
    for k in range(len(system)) if shown is None else np.flatnonzero(shown).tolist():
        scene.ball(positions[k], diameters[k] / 2, colours[k])
    for k, start, end, radius, colour in limbs.sticks(system, positions):
        if shown is None or shown[k]:
            scene.stick(start, end, radius, colour)
            scene.ball(end, radius, colour)
    return scene


def _add_mesh(scene: Scene, positions: Floats, triangles: Ints, vertex_diameter: float) -> None:
    scene.sheet(positions, triangles, SHEET)
    if len(triangles) > MOST_OUTLINED:
        return
    for a, b in np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0):
        scene.stick(positions[a], positions[b], vertex_diameter / 5, OUTLINE)


def pictures(frames: Sequence[System], pixels: int, samples: int) -> Iterator[Image]:
    """Yield a picture of each frame, all at one scale.

    One cage or molecule is followed closely; anything that fills the box is shown in its box.
    """
    radii = [_radius(frame, whole_positions(frame)) for frame in frames]
    follow = max(radii) < 0.42 * frames[0].box.min()
    for frame in frames:
        positions = whole_positions(frame)
        scene = scene_of(frame, positions)
        if follow:
            camera = Camera.fitting(positions.mean(axis=0)[None], max(radii), OBLIQUE)
        else:
            corners = np.array(list(product((0, 1), repeat=3))) * frame.box
            camera = Camera.fitting(corners, 3 * frame.diameters.min(), OBLIQUE)
            for a, b in combinations(corners, 2):
                if np.count_nonzero(a != b) == 1:
                    scene.stick(a, b, camera.half_width / 400, style.GREY)
        yield scene.render(camera, pixels, samples)


def pictures_near_mesh(
    frames: Sequence[System], distance: float, pixels: int, samples: int, view: ArrayLike = OBLIQUE
) -> Iterator[Image]:
    """Yield a picture of each frame's membrane and what is near it, all from one camera."""
    parts = [near_mesh(frame, distance) for frame in frames]
    camera = Camera.fitting(np.vstack([x[shown] for x, shown in parts]), 1.0, view)
    for frame, (positions, shown) in zip(frames, parts, strict=True):
        yield scene_of(frame, positions, shown=shown).render(camera, pixels, samples)


def _radius(system: System, positions: Floats) -> float:
    distances = np.linalg.norm(positions - positions.mean(axis=0), axis=1)
    spans = [
        max([kind.diameter / 2, *(math.hypot(*limb.end) for limb in kind.limbs)])
        for kind in system.particle_types
    ]
    return float((distances + np.array(spans)[system.types]).max())

"""Binding sites, with their subunits as super-ellipsoids."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin.core.arrays import Floats
from pyclathrin.models.subunit import Subunit
from pyclathrin.system import System
from pyclathrin.view import style
from pyclathrin.view.drawing import Drawing, Skin
from pyclathrin.view.raytrace import Camera, Image, Scene

FROM_OUTSIDE = (1.0, -0.35, 0.3)  # of a microtubule, whose axis lies towards -x
LATTICE, PARTNER = "#BFD3E3", style.BLUE
_GRID = 21


def shows(system: System) -> bool:
    return all(isinstance(component.model, Subunit) for component in system.components)


def pictures(frames: Sequence[System], pixels: int, samples: int) -> Iterator[Image]:
    """Yield a picture of each frame's sites, with the docked subunits in orange."""
    for frame in frames:
        camera = Camera.fitting(frame.positions, 2 * frame.diameters.max(), direction(frame))
        yield Scene.of(drawing_of(frame)).render(camera, pixels, samples)


def direction(system: System) -> tuple[float, float, float]:
    """Return that towards the viewer, from which all sites are seen."""
    return FROM_OUTSIDE if len(system.components) == 1 else (0.35, -1.0, 0.3)


def drawing_of(system: System) -> Drawing:
    """Return all sites, with the docked subunits in orange."""
    drawing = Drawing()
    for component in system.components:
        _add_site(drawing, system, component.name, None, style.ORANGE)
    return drawing


def path_pictures(
    system: System, site: str, poses: Floats, colours: Sequence[str], half_width: float, pixels: int
) -> Iterator[Image]:
    """Yield a picture of each pose: a position from the partner's centre, then a quaternion."""
    docked, partner = system.positions[system.select(site)][:2]
    camera = Camera.fitting(docked[None], half_width, FROM_OUTSIDE)
    for pose, colour in zip(poses, colours, strict=True):
        drawing = Drawing()
        _add_site(drawing, system, site, np.append(partner + pose[:3], pose[3:]), colour)
        yield Scene.of(drawing).render(camera, pixels, samples=4)


def _add_site(
    drawing: Drawing, system: System, site: str, pose: Floats | None, colour: str
) -> None:
    model = next(c.model for c in system.components if c.name == site)
    assert isinstance(model, Subunit)
    poses = np.column_stack([system.positions, system.quaternions])[system.select(site)]
    if pose is not None:
        poses[0] = pose
    skin = model.shape.grid(_GRID).reshape(-1, 3)
    corner = np.arange(_GRID**2).reshape(_GRID, _GRID)[:-1, :-1].reshape(-1, 1, 1)
    faces = (corner + np.array([[0, _GRID, 1], [1, _GRID, _GRID + 1]])).reshape(-1, 3)
    for part, shade in ((poses[:1], colour), (poses[1:2], PARTNER), (poses[2:], LATTICE)):
        if len(part):
            turns = Rotation.from_quat(part[:, 3:], scalar_first=True).as_matrix()
            vertices = part[:, None, :3] + skin @ turns.transpose(0, 2, 1)
            triangles = faces + len(skin) * np.arange(len(part))[:, None, None]
            drawing.add_surface(Skin(shade), vertices.reshape(-1, 3), triangles.reshape(-1, 3))

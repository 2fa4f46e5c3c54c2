"""Ray-traced pictures of balls, sticks and sheets. Mitsuba needs no screen or graphics library."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb
from numpy.typing import ArrayLike, NDArray

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.view.drawing import Drawing

Image = NDArray[np.uint8]
_GAMMA = 2.2


@dataclass(frozen=True)
class Camera:
    """An orthographic view of a square, `2 * half_width` across."""

    centre: Floats
    axes: Floats  # rows: right, up, and towards the viewer
    half_width: float

    @classmethod
    def fitting(
        cls, points: Floats, margin: float, towards_viewer: ArrayLike, up: ArrayLike = (0, 0, 1)
    ) -> "Camera":
        """Return the view from the direction `towards_viewer` that holds all the points."""
        front = np.asarray(towards_viewer, dtype=float)
        right = np.cross(np.asarray(up, dtype=float), front)
        axes = np.array([right, np.cross(front, right), front])
        axes /= np.linalg.norm(axes, axis=1, keepdims=True)
        seen = points @ axes.T
        centre = (seen.min(axis=0) + seen.max(axis=0)) / 2 @ axes
        return cls(centre, axes, float(np.ptp(seen[:, :2], axis=0).max() / 2 + margin))

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """For `imshow`, so that `project` gives the plot's coordinates."""
        return (-self.half_width, self.half_width, -self.half_width, self.half_width)

    def project(self, points: ArrayLike) -> Floats:
        return np.asarray((np.asarray(points) - self.centre) @ self.axes[:2].T)


@dataclass
class Scene:
    _shapes: list[tuple[dict[str, Any], str]] = field(default_factory=list)
    _sheets: list[tuple[Floats, Ints, str, float, bool]] = field(default_factory=list)
    _reach: float = 0.0  # no shape is further than this from the origin

    @classmethod
    def of(cls, drawing: Drawing) -> "Scene":
        """Return the scene of a drawing."""
        scene = cls()
        for (colour, radius), centres in drawing.balls.items():
            for centre in centres:
                scene.ball(centre, radius, colour)
        for (colour, radius), ends in drawing.sticks.items():
            for start, end in ends:
                scene.stick(start, end, radius, colour)
        for skin, (vertices, triangles) in drawing.surfaces.items():
            scene.sheet(vertices, triangles, *skin)
        return scene

    def ball(self, centre: Floats, radius: float, colour: str) -> None:
        self._add({"type": "sphere", "center": centre.tolist()}, centre, radius, colour)

    def stick(self, start: Floats, end: Floats, radius: float, colour: str) -> None:
        shape = {"type": "cylinder", "p0": start.tolist(), "p1": end.tolist()}
        self._add(shape, np.maximum(abs(start), abs(end)), radius, colour)

    def sheet(
        self,
        vertices: Floats,
        triangles: Ints,
        colour: str,
        opacity: float = 1.0,
        smooth: bool = False,
    ) -> None:
        self._sheets.append((vertices, triangles, colour, opacity, smooth))
        self._reach = max(self._reach, float(np.linalg.norm(vertices, axis=1).max()))

    def _add(self, shape: dict[str, Any], corner: Floats, radius: float, colour: str) -> None:
        self._shapes.append((shape | {"radius": float(radius)}, colour))
        self._reach = max(self._reach, float(np.linalg.norm(corner)) + radius)

    def render(self, camera: Camera, pixels: int = 800, samples: int = 36) -> Image:
        """Return an RGB image on white, with soft shadows, from `samples` rays per pixel."""
        import mitsuba

        mitsuba.set_variant("scalar_rgb")
        eye = camera.centre + (self._reach + np.linalg.norm(camera.centre) + 1) * camera.axes[2]
        view = mitsuba.ScalarTransform4f().look_at(
            eye.tolist(), camera.centre.tolist(), camera.axes[1].tolist()
        )
        film = {"width": pixels, "height": pixels, "pixel_format": "rgba"}
        # Each pass through a see-through sheet counts as a bounce.
        depth = 3 if all(opacity == 1 for *_, opacity, _ in self._sheets) else 7
        description = {
            "type": "scene",
            "integrator": {"type": "path", "max_depth": depth, "hide_emitters": True},
            "sensor": {
                "type": "orthographic",
                "to_world": view.scale([camera.half_width, camera.half_width, 1]),
                "film": {"type": "hdrfilm", "rfilter": {"type": "tent"}, **film},
                "sampler": {"type": "multijitter", "sample_count": samples},
            },
            "sky": {"type": "constant", "radiance": {"type": "rgb", "value": 0.75}},
            "sun": {
                "type": "directional",
                "direction": (np.array([0.45, -0.6, -0.65]) @ camera.axes).tolist(),
                "irradiance": {"type": "rgb", "value": 2.0},
            },
        }
        for number, (shape, colour) in enumerate(self._shapes):
            description[f"shape{number}"] = shape | {"bsdf": _material(colour)}
        for number, (vertices, triangles, colour, opacity, smooth) in enumerate(self._sheets):
            settings = mitsuba.Properties()
            finish = {"type": "twosided", "front": _material(colour)}
            settings["bsdf"] = mitsuba.load_dict(
                finish if opacity == 1 else {"type": "mask", "opacity": opacity, "inner": finish}
            )
            mesh = mitsuba.Mesh(
                f"sheet{number}",
                len(vertices),
                len(triangles),
                props=settings,
                has_vertex_normals=smooth,
            )
            buffers = mitsuba.traverse(mesh)
            buffers["vertex_positions"] = vertices.ravel().astype(np.float32)
            buffers["faces"] = triangles.ravel().astype(np.uint32)
            buffers.update()
            description[f"sheet{number}"] = mesh
        light = np.array(mitsuba.render(mitsuba.load_dict(description, parallel=False)))
        on_white = np.clip(light[..., :3] + 1 - light[..., 3:], 0, 1)
        return np.asarray(np.round(255 * on_white ** (1 / _GAMMA)), dtype=np.uint8)


@cache
def _material(colour: str) -> Any:
    """Making one takes longer than a small picture."""
    import mitsuba

    reflectance = {"type": "rgb", "value": [0.9 * part**_GAMMA for part in to_rgb(colour)]}
    return mitsuba.load_dict(
        {"type": "roughplastic", "alpha": 0.22, "diffuse_reflectance": reflectance}
    )

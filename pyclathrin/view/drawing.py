"""Balls, sticks and surfaces in arrays, from which both the ray tracer and the viewer draw."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pyclathrin.core.arrays import Floats, Ints


class Solid(NamedTuple):
    """What a group of balls or sticks shares."""

    colour: str
    radius: float


class Skin(NamedTuple):
    """What the triangles of a surface share."""

    colour: str
    opacity: float = 1.0
    smooth: bool = False


@dataclass
class Drawing:
    """Balls have the shape (N, 3), sticks (N, 2, 3), and a surface is vertices and triangles."""

    balls: dict[Solid, Floats] = field(default_factory=dict)
    sticks: dict[Solid, Floats] = field(default_factory=dict)
    surfaces: dict[Skin, tuple[Floats, Ints]] = field(default_factory=dict)

    def add_balls(self, solid: Solid, centres: Floats) -> None:
        """Add a ball at each of the `centres`."""
        _append(self.balls, solid, centres.reshape(-1, 3))

    def add_sticks(self, solid: Solid, ends: Floats) -> None:
        """Add a stick between each pair of `ends`."""
        _append(self.sticks, solid, ends.reshape(-1, 2, 3))

    def add_surface(self, skin: Skin, vertices: Floats, triangles: Ints) -> None:
        """Add these `triangles`, and those `vertices` that they use."""
        if not len(triangles):
            return
        used, corners = np.unique(triangles, return_inverse=True)
        before, faces = self.surfaces.get(skin, (np.empty((0, 3)), np.empty((0, 3), dtype=int)))
        faces = np.vstack([faces, len(before) + corners.reshape(-1, 3)])
        self.surfaces[skin] = np.vstack([before, vertices[used]]), faces

    @property
    def points(self) -> Floats:
        """All centres, ends and vertices."""
        parts = [*self.balls.values(), *self.sticks.values()]
        parts += [vertices for vertices, _ in self.surfaces.values()]
        return np.vstack([np.empty((0, 3)), *(part.reshape(-1, 3) for part in parts)])

    def cut(self, through: Floats, normal: Floats) -> "Drawing":
        """Return what lies behind the plane `through` a point, as seen from its `normal`."""
        kept = Drawing()
        for solid, centres in self.balls.items():
            kept.add_balls(solid, centres[(centres - through) @ normal <= 0])
        for solid, ends in self.sticks.items():
            kept.add_sticks(solid, ends[(ends.mean(axis=1) - through) @ normal <= 0])
        for skin, (vertices, triangles) in self.surfaces.items():
            heights = (vertices - through) @ normal
            # Corners that stick out are pressed onto the plane, for a clean edge.
            pressed = vertices - np.outer(heights.clip(0), normal)
            kept.add_surface(skin, pressed, triangles[(heights[triangles] <= 0).any(axis=1)])
        return kept


def _append(groups: dict[Solid, Floats], solid: Solid, more: Floats) -> None:
    if len(more):
        groups[solid] = np.concatenate([groups[solid], more]) if solid in groups else more

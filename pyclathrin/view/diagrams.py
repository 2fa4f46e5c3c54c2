"""Line drawings of cages: Schlegel diagrams, which open one face out flat, and plain views."""

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from scipy.optimize import minimize

from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.arrays import Floats
from pyclathrin.view import style
from pyclathrin.view.raytrace import Camera

FACE_COLOURS = {4: style.YELLOW, 5: "#F0A07A", 6: "white", 7: style.SKY}


def layout(rotation: polyhedra.Rotation, outer: list[int]) -> Floats:
    """Return points in the unit disc for which no edges cross, with `outer` on its rim."""
    count = len(rotation)
    inner = np.setdiff1d(range(count), outer)
    angles = 2 * np.pi * np.arange(len(outer)) / len(outer)
    points = np.zeros((count, 2))
    points[outer] = np.column_stack([np.cos(angles), np.sin(angles)])
    # Tutte's drawing, each vertex at the mean of its neighbours, has no crossings.
    laplacian = 3 * np.eye(count)
    laplacian[np.arange(count)[:, None], rotation] = -1
    pull = -laplacian[inner][:, outer] @ points[outer]
    points[inner] = np.linalg.solve(laplacian[np.ix_(inner, inner)], pull)

    # It crowds the middle. Spread it by a pressure in every corner, which also forbids crossings.
    faces = [face for face in polyhedra.faces(rotation) if set(face) != set(outer)]
    before, at, after = np.array(
        [(face[k - 2], face[k - 1], face[k]) for face in faces for k in range(len(face))]
    ).T

    def corner_areas(p: Floats) -> Floats:
        a, b = p[at] - p[before], p[after] - p[at]
        return np.asarray(a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0])

    sense = np.sign(corner_areas(points).sum())

    def cost(flat: Floats) -> float:
        points[inner] = flat.reshape(-1, 2)
        areas = sense * corner_areas(points)
        crowding = -np.log(np.maximum(areas, 1e-12)).mean() + 1e3 * np.maximum(-areas, 0).sum()
        return float(crowding + 0.3 * np.sum(points * (laplacian @ points)))

    cost(minimize(cost, points[inner].ravel(), method="BFGS").x)
    return points


def draw_schlegel(axes: Axes, graph: nx.Graph) -> None:
    """Draw a closed cage through the largest of its faces that borders the most pentagons."""
    rotation = polyhedra.require_cage(graph)
    faces = polyhedra.faces(rotation)
    pentagons = [set(face) for face in faces if len(face) == 5]
    outer = max(faces, key=lambda f: (len(f), sum(len(p.intersection(f)) == 2 for p in pentagons)))
    points = layout(rotation, outer)
    for face in (face for face in faces if face is not outer):
        colour = FACE_COLOURS.get(len(face), style.GREY)
        axes.fill(*points[face].T, facecolor=colour, edgecolor="black", linewidth=1)
    axes.plot(*points.T, "o", color=style.GREEN, markeredgecolor="black", markeredgewidth=0.5)
    axes.set_aspect("equal")
    axes.set_axis_off()


def draw_links(axes: Axes, graph: nx.Graph, camera: Camera) -> None:
    """Draw a graph whose nodes have positions; of a closed cage, the faces turned to the camera."""
    points = np.array([position for _, position in graph.nodes(data="position")])
    flat = dict(zip(graph, camera.project(points), strict=True))
    for a, b in graph.edges:
        axes.plot(*np.array([flat[a], flat[b]]).T, color=style.GREY, linewidth=0.8, zorder=0)
    rotation = polyhedra.rotation_system(graph)
    depth = points @ camera.axes[2]
    for face in sorted(polyhedra.faces(rotation or []), key=lambda face: depth[face].mean()):
        colour = FACE_COLOURS.get(len(face), style.GREY)
        axes.fill(*camera.project(points[face]).T, facecolor=colour, edgecolor="black", linewidth=1)
    axes.set(xlim=camera.extent[:2], ylim=camera.extent[2:], aspect="equal")
    axes.set_axis_off()

"""Canonical forms of graphs: codes that are equal exactly when the graphs are isomorphic.

Users store keys made from these codes, so they must not change between releases. That is why they
are computed here: the labellings of nauty and bliss differ between versions.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from pyclathrin.cage_graphs.polyhedra import Rotation, faces
from pyclathrin.core.arrays import Ints

Permutation = Sequence[int]
Flag = tuple[int, int, int]  # a vertex, one of its neighbours, and a sense of rotation, +1 or -1


class Form(NamedTuple):
    """What the canonical labelling of a graph gives."""

    code: tuple[int, ...]
    symmetry_order: int  # the number of automorphisms
    chiral: bool | None  # no automorphism is a reflection; None if the graph has no one drawing


def planar_form(rotation: Rotation) -> Form:
    """Return the form of a closed cage: its least breadth-first code over all flags.

    A flag fixes the whole numbering, so the automorphisms are as many as the flags with the least
    code. Flags that a known automorphism maps to a tried one are skipped.
    """
    orders: dict[tuple[int, ...], tuple[Flag, list[int]]] = {}
    automorphisms: list[tuple[dict[int, int], int]] = []  # the map of vertices, and its sense

    def orbit(flags: Iterable[Flag]) -> set[Flag]:
        queue = list(flags)
        reached = set(queue)
        for a, b, sense in queue:
            for image, turn in automorphisms:
                if (flag := (image[a], image[b], sense * turn)) not in reached:
                    reached.add(flag)
                    queue.append(flag)
        return reached

    covered: set[Flag] = set()
    for flag in _rarest_flags(rotation):
        if flag in covered:
            continue
        code, order = _breadth_first(rotation, flag)
        twin, twin_order = orders.setdefault(code, (flag, order))
        if twin == flag:
            covered |= orbit([flag])
        else:
            automorphisms.append((dict(zip(twin_order, order, strict=True)), twin[2] * flag[2]))
            covered = orbit(covered)
    least = min(orders)
    return Form(least, len(orbit([orders[least][0]])), all(turn > 0 for _, turn in automorphisms))


def _rarest_flags(rotation: Rotation) -> list[Flag]:
    """Return the flags with the rarest pattern of four faces round their edge."""
    size = {(face[k - 1], b): len(face) for face in faces(rotation) for k, b in enumerate(face)}
    patterns: dict[tuple[int, ...], list[Flag]] = {}
    for a, b in size:
        behind = size[a, rotation[a][rotation[a].index(b) - 2]]
        ahead = size[b, rotation[b][rotation[b].index(a) - 2]]
        patterns.setdefault((size[a, b], size[b, a], behind, ahead), []).append((a, b, 1))
        patterns.setdefault((size[b, a], size[a, b], behind, ahead), []).append((a, b, -1))
    return patterns[min(patterns, key=lambda pattern: (len(patterns[pattern]), pattern))]


def _breadth_first(rotation: Rotation, flag: Flag) -> tuple[tuple[int, ...], list[int]]:
    root, first, sense = flag
    order, came_from, number = [root, first], [first, root], {root: 0, first: 1}
    code = []
    for k, vertex in enumerate(order):
        around = rotation[vertex]
        back = around.index(came_from[k])
        for other in (around[(back + sense) % 3], around[(back - sense) % 3]):
            if other not in number:
                number[other] = len(order)
                order.append(other)
                came_from.append(vertex)
            code.append(number[other])
    return tuple(code), order


def general_form(neighbours: Sequence[Sequence[int]]) -> Form:
    """Return the form of any graph, by individualisation and refinement (McKay 1981)."""
    leaves: dict[tuple[int, ...], tuple[list[int], list[int]]] = {}  # code -> (colours, path)
    automorphisms: list[Permutation] = []
    table = np.full((len(neighbours), max(map(len, neighbours))), len(neighbours))
    for row, around in zip(table, neighbours, strict=True):
        row[: len(around)] = around

    def orbit(vertices: list[int], fixed: list[int]) -> set[int]:
        usable = [image for image in automorphisms if all(image[v] == v for v in fixed)]
        reached, queue = set(vertices), list(vertices)
        for vertex in queue:
            new = {image[vertex] for image in usable} - reached
            reached |= new
            queue += new
        return reached

    def visit_leaf(colours: list[int], path: list[int]) -> int:
        vertices = sorted(range(len(colours)), key=colours.__getitem__)
        code = tuple(c for v in vertices for c in (*sorted(colours[u] for u in neighbours[v]), -1))
        twin_colours, twin_path = leaves.setdefault(code, (colours, path))
        if twin_path is path:
            return len(path)
        automorphisms.append([vertices[colour] for colour in twin_colours])
        return next(k for k, (a, b) in enumerate(zip(path, twin_path, strict=False)) if a != b)

    def search(colours: list[int], path: list[int]) -> int:
        """Return the depth at which to go on: an automorphism shows a whole branch to be a copy."""
        colours = _refine(table, colours)
        shared = [colour for colour, count in Counter(colours).items() if count > 1]
        if not shared:
            return visit_leaf(colours, path)
        target = min(shared)
        tried: list[int] = []
        for vertex in [v for v, colour in enumerate(colours) if colour == target]:
            if vertex in orbit(tried, path):
                continue
            tried.append(vertex)
            depth = search(
                [-1 if v == vertex else c for v, c in enumerate(colours)], [*path, vertex]
            )
            if depth < len(path):
                return depth
        return len(path)

    search([0] * len(neighbours), [])
    order, first_path = 1, next(iter(leaves.values()))[1]
    for depth, vertex in enumerate(first_path):
        order *= len(orbit([vertex], first_path[:depth]))
    return Form(min(leaves), order, None)


def _refine(table: Ints, start: list[int]) -> list[int]:
    """Split colours by the sorted colours of their neighbours until nothing changes.

    Rows of neighbours are filled up with the number of vertices, and a shorter row ranks first.
    """
    colours, kinds, beyond = np.array(start), len(set(start)), len(table)
    while True:
        seen = np.sort(np.append(colours, beyond)[table], axis=1)
        views = np.column_stack([colours, np.where(seen == beyond, -2, seen)])
        order = np.lexsort(views.T[::-1])
        colours[order] = np.append(0, np.diff(views[order], axis=0).any(axis=1)).cumsum()
        if kinds == (kinds := colours[order[-1]] + 1):
            return list(colours.tolist())

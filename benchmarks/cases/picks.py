"""From synthetic picks to their table of cages, beside the plain rule for exact points."""

import warnings
from collections.abc import Iterator

import networkx as nx
import numpy as np

from benchmarks.timing import Result, best_seconds, compared
from pyclathrin.core.arrays import Floats
from pyclathrin.measure import cages


def run() -> Iterator[Result]:
    picks = cages.synthetic_picks(["barrel"] * 278, seed=1, per_tomogram=278)
    yield _timed("barrels", picks[["x_nm", "y_nm", "z_nm"]].to_numpy())
    for rows in (31, 62):
        flat = [(*xy, 0) for _, xy in nx.hexagonal_lattice_graph(rows, rows).nodes(data="pos")]
        yield _timed("one flat lattice", np.random.default_rng(1).normal(flat, 0.03))


def _timed(shape: str, points: Floats) -> Result:
    ours = best_seconds(lambda: cages.cage_table(cages.graph_from_picks(points)))
    with warnings.catch_warnings(action="ignore"):
        theirs = best_seconds(lambda: cages.census(cages.graph_from_points(points)))
    return compared("three nearest hubs", ours, theirs, "s", shape=shape, hubs=len(points))

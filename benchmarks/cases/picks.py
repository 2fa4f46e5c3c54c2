"""From 10,000 synthetic picks to their table of cages, beside the plain rule for exact points."""

import warnings
from collections.abc import Iterator

from benchmarks.timing import Result, best_seconds, compared
from pyclathrin.measure import cages


def run() -> Iterator[Result]:
    picks = cages.synthetic_picks(["barrel"] * 278, seed=1, per_tomogram=278)
    points = picks[["x_nm", "y_nm", "z_nm"]].to_numpy()
    ours = best_seconds(lambda: cages.cage_table(cages.graph_from_picks(points)))
    with warnings.catch_warnings(action="ignore"):
        theirs = best_seconds(lambda: cages.census(cages.graph_from_points(points)))
    yield compared("three nearest hubs", ours, theirs, "s", hubs=len(points))

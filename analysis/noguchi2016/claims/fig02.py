"""What the paper says of vesicles with isotropic inclusions."""

from collections.abc import Iterator

import pandas as pd

from analysis.noguchi2016.claims.curves import Curves, changes_topology, of_size
from analysis.noguchi2016.plan import DIVIDED_VESICLE, Noguchi2016
from analysis.tables import exact
from pyclathrin.measure.statistics import Estimate, weighted_sum
from pyclathrin.pipeline.claims import Claim, all_close_to, positive_in_all, untested

UNIFORM = 0.1  # of the excess height of inclusions
AXES = ("smallest", "middle", "largest")


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    ladders = Curves.by_k_r(plan, DIVIDED_VESICLE[0], table)
    claims = (
        list(_shapes(ladders[6], ladders[8]))
        if {6, 8} <= ladders.keys()
        else [untested("The vesicle flattens at k_r = 8, not at 6", "", "the grid lacks one")]
    )
    division = "At k_r = 8 the vesicle divides above CR ≈ 7"
    return of_size(plan, [*claims, changes_topology(plan, DIVIDED_VESICLE[0], table, division)])


def _shapes(soft: Curves, stiff: Curves) -> Iterator[Claim]:
    def flattening(ladder: Curves) -> Estimate:
        return ladder.curve("smallest")[-1].minus(ladder.at("smallest", 0))

    # A prolate vesicle has a lower smallest eigenvalue too, but its middle one lies near that.
    like_a_disc = weighted_sum([stiff.at(name, 0) for name in AXES], [-1, 2, -1])
    yield positive_in_all(
        "At k_r = 8 and CR = 0 the vesicle is oblate",
        "the smallest eigenvalue lower than at the largest CR, and the middle one nearer the "
        "largest, each by > 0 σ²",
        [flattening(stiff), like_a_disc],
    ).part_of("N4", "oblate")
    yield positive_in_all(
        "At k_r = 8 and CR = 0 the inclusions are on the flat faces",
        "their mean |z| over that of all particles, less 1.1, > 0",
        [stiff.at("excess_height", 0).minus(exact(UNIFORM))],
    ).part_of("N4", "faces")
    yield positive_in_all(
        "At k_r = 6 it stays spherical",
        "half the flattening at k_r = 8, less that at 6, > 0",
        [flattening(stiff).times(0.5).minus(flattening(soft).size())],
    )
    yield all_close_to(
        "From CR ≈ 1 on they are uniform: that ratio less 1",
        stiff.between("excess_height", 1),
        0,
        UNIFORM,
    )

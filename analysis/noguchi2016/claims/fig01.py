"""What the paper says of tubes with isotropic inclusions."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from analysis.noguchi2016.claims.curves import (
    ABOVE,
    BELOW,
    Curves,
    changes_topology,
    of_size,
    unprepared,
)
from analysis.noguchi2016.plan import TORN_TUBE, Noguchi2016
from pyclathrin.measure.statistics import Estimate, weighted_sum
from pyclathrin.pipeline.claims import Claim, given, positive_in_all, positive_in_some, untested


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    ladders = Curves.by_k_r(plan, TORN_TUBE[0], table)
    claims = (
        list(_assembly(plan, ladders[4], ladders[8]))
        if {4, 8} <= ladders.keys()
        else [untested("Inclusions assemble at k_r = 8, not at 4", "", "the grid lacks one")]
    )
    rupture = "At k_r = 8 the tube ruptures into a vesicle above CR ≈ 2"
    return of_size(plan, [*claims, changes_topology(plan, TORN_TUBE[0], table, rupture)])


def _assembly(plan: Noguchi2016, soft: Curves, stiff: Curves) -> Iterator[Claim]:
    stripes = positive_in_all(
        "At k_r = 8 and CR = 0 inclusions gather in two stripes",
        ABOVE,
        stiff.excess("n_theta", 0, 0),
    )
    yield stripes.part_of("N4", "stripes")
    yield positive_in_all(
        "There the tube is elliptic",
        "r_qθ less twice that at k_r = 4 > 0 σ",
        [stiff.at("r_theta", 0).minus(soft.at("r_theta", 0).times(2))],
    ).part_of("N4", "elliptic")
    mixed = positive_in_all(
        "At k_r = 4 they stay mixed", BELOW, [*soft.lack("n_theta"), *soft.lack("n_z")]
    )
    yield mixed.part_of("N4", "mixed")
    yield positive_in_all(
        "At k_r = 8 the stripes are gone from CR ≈ 0.6 on", BELOW, stiff.lack("n_theta", 0.6)
    )
    ring = positive_in_some(
        "At k_r = 8 they form a ring somewhere between CR = 0.4 and 1",
        ABOVE,
        stiff.excess("n_z", 0.4, 1),
    )
    yield unprepared(plan, plan.inclusion_steps, ring).part_of("N4", "ring")
    dissolved = "At k_r = 8 the ring has dissolved by CR = 1.5"
    yield given(ring.verdict, positive_in_all(dissolved, BELOW, stiff.lack("n_z", 1.5, 1.5)))
    forces = soft.curve("axial_force")
    yield positive_in_all(
        "At k_r = 4 the axial force falls with curvature",
        "first − last > 0",
        [forces[0].minus(forces[-1])],
    )
    yield positive_in_all(
        "The force is straighter at k_r = 4 than at 8",
        "difference of the mean departures from a chord > 0",
        [_bow(stiff).minus(_bow(soft))] if len(soft.cr) > 2 else [],
    )


def _bow(ladder: Curves) -> Estimate:
    share = float(np.mean((np.array(ladder.cr[1:-1]) - ladder.cr[0]) / np.ptp(ladder.cr)))
    inner = len(ladder.cr) - 2
    weights = [share - 1, *[1 / inner] * inner, -share]
    return weighted_sum(ladder.curve("axial_force"), weights).size()

"""What the paper says of Fig. 5. Δ is a cage's energy per triskelion less the barrel's, in ε_tt."""

from collections.abc import Iterator
from itertools import product

import pandas as pd

from analysis.matthews2013.assemblies import Stiffness
from analysis.matthews2013.claims.budding import MOST_RUNS
from analysis.matthews2013.plan import CAGES, SOFTEST, STRONGEST, WEAKEST, Matthews2013
from analysis.tables import estimate
from pyclathrin.measure.statistics import Estimate, mean_of_points, mean_of_values, weighted_sum
from pyclathrin.pipeline.caveats import at_smaller_scale, checks
from pyclathrin.pipeline.claims import (
    Claim,
    Verdict,
    all_close_to,
    at_least,
    every,
    positive_in_all,
    positive_in_some,
    rising,
)
from pyclathrin.pipeline.counts import Share, absent, occurs

MINI, BARREL, TENNIS, LARGE = CAGES
OTHERS = (MINI, TENNIS, LARGE)
RARE = 0.1  # of the runs in which a cage breaks
TIMESTEP, LASTING = 0.005, 1000.0  # in t0; the paper gives no length


class Energies:
    """The table's energies, by cage, leg stiffness and eps_tt."""

    def __init__(self, table: pd.DataFrame) -> None:
        self.stiffnesses: list[Stiffness] = list(table["leg_stiffness"].unique())
        self.eps_tt = sorted(set(table["eps_tt"]))
        self.grid = list(product(self.stiffnesses, self.eps_tt))
        self.of = {
            (row["cage"], row["leg_stiffness"], row["eps_tt"]): estimate(
                row, "energy", max(row["runs"] - 1, 1)
            )
            for row in table.to_dict("records")
        }

    def excess(self, cage: str, k: Stiffness, eps: float, over: str = BARREL) -> Estimate:
        return self.of[cage, k, eps].minus(self.of[over, k, eps])


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    table = table.assign(
        leg_stiffness=[k if k == "rigid" else float(k) for k in table["leg_stiffness"]]
    )
    energies = Energies(table)
    return [
        *_ranking(energies),
        *_tennis_ball(energies),
        *_trends(energies),
        *_persistence(table, plan.cage_steps * TIMESTEP),
        *_unbiased(table),
    ]


def _unbiased(table: pd.DataFrame) -> list[Claim]:
    """What matters is the difference between cages. The first release had only plain means."""
    if "plain" not in table:
        return []
    flexible = table[table["leg_stiffness"] != "rigid"]
    shifts = {
        cage: mean_of_values(rows["energy"] - rows["plain"])
        for cage, rows in flexible.groupby("cage")
    }
    text = "Taking off the kinetic energy's noise shifts no cage against the barrel"
    gaps = (own.minus(shifts[BARREL]) for cage, own in shifts.items() if cage != BARREL)
    return checks([all_close_to(text, gaps, 0, 0.005, "ε_tt")])


def _ranking(energies: Energies) -> Iterator[Claim]:
    grid = energies.grid
    lowest = [every(energies.excess(cage, *point) for cage in OTHERS) for point in grid]
    yield Claim(
        "Among prepared cages the barrel usually has the lowest energy",
        f"lowest at more than half of {len(grid)} points",
        f"lowest at {lowest.count(Verdict.REPRODUCED)} of {len(grid)}, not at "
        f"{lowest.count(Verdict.NOT_REPRODUCED)}, unresolved at {lowest.count(Verdict.UNDECIDED)}",
        "",
        at_least(len(grid) // 2 + 1, lowest),
    ).part_of("M3", "lowest")
    yield positive_in_all(
        "The truncated icosahedron has the highest energy everywhere",
        "its lead over each other cage > 0",
        (energies.excess(LARGE, k, eps, rival) for k, eps in grid for rival in CAGES[:3]),
    ).part_of("M3", "highest")
    yield positive_in_all(
        "The mini-coat is close to the barrel: nearer to it than to the truncated icosahedron",
        "Δ(icosahedron)/2 − Δ(mini-coat) > 0",
        (
            weighted_sum(
                [energies.of[cage, k, eps] for cage in (LARGE, BARREL, MINI)], [0.5, 0.5, -1]
            )
            for k, eps in grid
        ),
    )


def _tennis_ball(energies: Energies) -> list[Claim]:
    claims = (
        positive_in_some(
            f"At κ = {k:g} the tennis ball lies below the barrel at some ε_tt",
            "−Δ > 0",
            (energies.excess(TENNIS, *point).times(-1) for point in energies.grid if point[0] == k),
        )
        for k in (SOFTEST, 2 * SOFTEST)
    )
    spans = energies.eps_tt[0] <= WEAKEST and energies.eps_tt[-1] >= STRONGEST
    return at_smaller_scale(
        claims,
        None if spans else "the grid is narrower than the paper's",
        hit_stands="one point is enough",
    )


def _trends(energies: Energies) -> Iterator[Claim]:
    excess, strengths = energies.excess, energies.eps_tt
    flexible = [k for k in energies.stiffnesses if k != "rigid"]
    weak, strong = strengths[0], strengths[-1]
    for cage in OTHERS:
        means = [
            mean_of_points([excess(cage, k, e) for e in strengths]) for k in energies.stiffnesses
        ]
        yield rising(f"Δ of the {cage}, averaged over ε_tt, grows with stiffness", means)
        falls = [excess(cage, k, weak).minus(excess(cage, k, strong)) for k in flexible]
        yield positive_in_all(
            f"Δ of the flexible {cage} falls as ε_tt grows",
            "Δ(weakest) − Δ(strongest) > 0, averaged over κ",
            [mean_of_points(falls)] if falls and weak < strong else [],
        )

    def last_change(k: Stiffness) -> Estimate:
        return excess(LARGE, k, strong).minus(excess(LARGE, k, strengths[-2])).size()

    testable = "rigid" in energies.stiffnesses and len(strengths) > 2
    yield positive_in_all(
        "The rigid curves flatten out: the truncated icosahedron's changes least at the end",
        "|flexible change| − |rigid change| > 0, over the last step of ε_tt",
        (last_change(k).minus(last_change("rigid")) for k in (flexible if testable else [])),
    )


def _persistence(table: pd.DataFrame, time: float) -> list[Claim]:
    def broken(rows: pd.DataFrame) -> Share:
        return Share(int(rows["runs_broken"].sum()), int(rows["runs"].sum()))

    fragile = table.eval(f"cage == '{MINI}' and eps_tt == {WEAKEST}")
    fragile &= table["leg_stiffness"] == "rigid"
    which = f"rigid mini-coat at ε_tt = {WEAKEST}"
    stable = absent(
        f"No prepared cage but the {which} breaks, here in {time:g} t₀",
        broken(table[~fragile]),
        RARE,
    )
    breaks = occurs(f"The {which} loses links for good", broken(table[fragile]), MOST_RUNS)
    short = f"the runs last under {LASTING:g} t₀" if time < LASTING else None
    reason = "a short run has less time to break a cage"
    return [
        *at_smaller_scale([stable.part_of("M3", "stable")], short, miss_stands=reason),
        *at_smaller_scale([breaks], short, hit_stands=reason),
    ]

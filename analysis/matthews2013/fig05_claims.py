"""What the paper says of Fig. 5. Δ is a cage's energy per triskelion less the barrel's, in ε_tt."""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product

from analysis.matthews2013.assemblies import Stiffness
from analysis.matthews2013.plan import (
    SOFTEST,
    STRONGEST,
    WEAKEST,
    Matthews2013,
    stiffness_label,
)
from pyclathrin.measure.statistics import Estimate, mean_of_points
from pyclathrin.pipeline.claims import (
    Claim,
    Verdict,
    all_of,
    any_of,
    at_least,
    holds,
    positive,
    positive_in_all,
    untested,
)

Point = tuple[str, Stiffness, float]  # cage, leg stiffness, eps_tt
Excess = Mapping[Point, Estimate]

MINI, TENNIS, LARGE = OTHERS = ("mini-coat", "tennis-ball", "truncated-icosahedron")
FRAGILE: Point = (MINI, "rigid", WEAKEST)


def claims_about(
    plan: Matthews2013, excess: Excess, broken: Mapping[Point, int], time: float
) -> list[Claim]:
    return [
        *_ranking(plan, excess),
        *(_tennis_ball(plan, excess, stiffness) for stiffness in (SOFTEST, 2 * SOFTEST)),
        *_trends(plan, excess),
        *_persistence(plan, broken, time),
    ]


def _ranking(plan: Matthews2013, excess: Excess) -> Iterator[Claim]:
    grid = list(product(plan.leg_stiffness, plan.eps_tt))
    lowest = [all_of(positive(excess[cage, *point]) for cage in OTHERS) for point in grid]
    yield Claim(
        "Among prepared cages the barrel usually has the lowest energy",
        f"lowest at more than half of {len(grid)} points",
        f"lowest at {lowest.count(Verdict.REPRODUCED)}, not at "
        f"{lowest.count(Verdict.NOT_REPRODUCED)}, unresolved at {lowest.count(Verdict.UNDECIDED)}",
        "",
        at_least(len(grid) // 2 + 1, lowest),
    )
    # Differences of two Δ count the barrel's error twice, which only makes the tests stricter.
    yield positive_in_all(
        "The truncated icosahedron has the highest energy everywhere",
        "its least lead over another cage > 0",
        (
            excess[LARGE, *point].minus(rival)
            for point in grid
            for rival in (excess[MINI, *point], excess[TENNIS, *point], Estimate(0, 0))
        ),
    )
    yield positive_in_all(
        "The mini-coat is close to the barrel: nearer to it than to the truncated icosahedron",
        "least Δ(icosahedron)/2 − |Δ(mini-coat)| > 0",
        (excess[LARGE, *point].times(0.5).minus(excess[MINI, *point].size()) for point in grid),
    )


def _tennis_ball(plan: Matthews2013, excess: Excess, stiffness: float) -> Claim:
    text = f"At κ = {stiffness:g} the tennis ball lies below the barrel at some ε_tt"
    if stiffness not in plan.leg_stiffness:
        return untested(text, "least Δ < 0", "this stiffness is not in the grid")
    curve = [excess[TENNIS, stiffness, eps] for eps in plan.eps_tt]
    verdict = any_of(positive(point.times(-1)) for point in curve)
    if verdict == Verdict.NOT_REPRODUCED and not {WEAKEST, STRONGEST} <= set(plan.eps_tt):
        verdict = Verdict.UNDECIDED
    return Claim.of(text, "least Δ < 0", min(curve), verdict)


def _trends(plan: Matthews2013, excess: Excess) -> Iterator[Claim]:
    flexible = [stiffness for stiffness in plan.leg_stiffness if stiffness != "rigid"]
    weak, strong = plan.eps_tt[0], plan.eps_tt[-1]
    for cage in OTHERS:
        means = [
            mean_of_points([excess[cage, k, eps] for eps in plan.eps_tt])
            for k in plan.leg_stiffness
        ]
        yield positive_in_all(
            f"Δ of the {cage} grows with stiffness",
            "least rise between stiffnesses > 0, averaged over ε_tt",
            (stiffer.minus(softer) for softer, stiffer in pairwise(means)),
        )
        falls = [excess[cage, k, weak].minus(excess[cage, k, strong]) for k in flexible]
        yield positive_in_all(
            f"Δ of the flexible {cage} falls as ε_tt grows",
            "Δ(weakest) − Δ(strongest) > 0, averaged over κ",
            [mean_of_points(falls)] if falls and weak < strong else [],
        )

    def last_change(stiffness: Stiffness) -> Estimate:
        return (
            excess[LARGE, stiffness, strong].minus(excess[LARGE, stiffness, plan.eps_tt[-2]]).size()
        )

    testable = "rigid" in plan.leg_stiffness and len(plan.eps_tt) > 2
    yield positive_in_all(
        "The rigid curves flatten out: the truncated icosahedron's changes least at the end",
        "least |flexible change| − |rigid change| > 0, over the last step of ε_tt",
        (last_change(k).minus(last_change("rigid")) for k in (flexible if testable else [])),
    )


def _persistence(plan: Matthews2013, broken: Mapping[Point, int], time: float) -> Iterator[Claim]:
    others = {point: count for point, count in broken.items() if point != FRAGILE}
    where = "; ".join(
        f"{c}, {stiffness_label(k)}, ε_tt = {eps}" for (c, k, eps), n in others.items() if n
    )
    yield Claim(
        f"Every prepared cage but the rigid mini-coat at ε_tt = {WEAKEST} persists, here for "
        f"{time:g} t₀",
        "no run breaks",
        f"{sum(others.values())} of {len(others) * plan.repeats} runs broke"
        + (where and f": {where}"),
        "",
        holds(not where),
    )
    text = f"The rigid mini-coat at ε_tt = {WEAKEST} loses links for good"
    if FRAGILE not in broken:
        yield untested(text, "it breaks", "this point is not in the grid")
        return
    # The paper gives no run length, so a cage that survives ours may yet break.
    verdict = Verdict.REPRODUCED if broken[FRAGILE] else Verdict.UNDECIDED
    measured = f"{broken[FRAGILE]} of {plan.repeats} runs broke in {time:g} t₀"
    yield Claim(text, "it breaks", measured, "", verdict)

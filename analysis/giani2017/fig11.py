"""Fig. 11 and its movie: a coat assembles on the membrane, and bends it."""

import numpy as np
import pandas as pd

from analysis.giani2017 import coats
from analysis.giani2017.plan import K_KAPPA, WEAK, Giani2017
from pyclathrin.measure import pits
from pyclathrin.pipeline.claims import (
    Claim,
    Verdict,
    given,
    holds,
    inconclusive_misses,
    positive,
    untested,
)
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

MOVIE_FRAMES, MOVIE_SCALE = 34, 0.6  # the scale is of the snapshots' pixels
STIFFEST_THAT_BENDS = 30.0  # k_kappa, in the paper
# "Always" a hexagon: were either ring as likely, this many in a row would have a chance of 1 in 8.
FEWEST_FIRST_RINGS = 3


def make(plan: Giani2017) -> Result:
    free, weak = plan.variant_runs(), plan.weak_runs()
    caps = {k_kappa: plan.cap_run(k_kappa) for k_kappa in plan.cap_rigidities}
    frames = coats.run_of(free[0]).frames
    figure = style.new_figure(9.0, 7.0)
    rows = figure.add_gridspec(3, 1, height_ratios=[1, 0.6, 1])
    top, middle, bottom = (figure.add_subfigure(rows[k]) for k in range(3))
    stills = [frames[(len(frames) - 1) * k // 4] for k in range(1, 5)]
    for axes, frame, picture in zip(
        top.subplots(1, 4), stills, coats.pictures(stills, plan.pixels), strict=True
    ):
        coats.show(axes, picture, f"From free triskelia: {1e3 * frame.time:.3g} ms")
    cap_frames = coats.run_of(next(iter(caps.values()))).frames
    sides = [("Prepared patch: the start", cap_frames[0])]
    sides += [
        (f"The end, at $k_κ$ = {k:g}", coats.run_of(spec).frame(-1)) for k, spec in caps.items()
    ]
    for axes, (title, frame) in zip(middle.subplots(1, len(sides)), sides, strict=True):
        coats.show(axes, next(coats.pictures([frame], plan.pixels, coats.FROM_THE_SIDE)), title)

    named = {f"free {k + 1}": spec for k, spec in enumerate(free)}
    named |= {f"weak clicks {k + 1}": spec for k, spec in enumerate(weak)}
    named |= {f"patch, k_κ = {k:g}": spec for k, spec in caps.items()}
    tables = {name: coats.largest(spec) for name, spec in named.items()}
    panels = bottom.subplots(1, 4)
    kinds = ["-"] * len(free) + [":"] * len(weak) + ["--"] * len(caps)
    for (name, table), line in zip(tables.items(), kinds, strict=True):
        whole = table["size"] >= coats.SMALLEST_COAT
        columns = (
            table["size"],
            table["hexagons"] + table["pentagons"],
            table["depth"].where(whole),
            table["curvature"].where(whole),
        )
        for axes, column in zip(panels, columns, strict=True):
            label = name.replace("k_κ", "$k_κ$") if axes is panels[0] else None
            axes.plot(1e3 * table["time"], column, line, lw=0.9, label=label)
    labels = (
        "size of the largest coat",
        "its rings",
        "depth of its pit (σ)",
        "curvature there (1/σ)",
    )
    for axes, label in zip(panels, labels, strict=True):
        axes.set(xlabel="time (ms)", ylabel=label)
    bottom.legend(loc="outside upper center", ncols=5, fontsize=7)

    # Tiny pictures are for tests, which need no long movie.
    count = min(MOVIE_FRAMES, plan.pixels // 16)
    filmed = [
        frames[k] for k in np.unique(np.linspace(0, len(frames) - 1, count).round().astype(int))
    ]
    return Result(
        figure,
        [*_ring_claims(plan, free, weak), *_bending_claims(free, caps)],
        f"Top, and the movie: {coats.how_made(plan, plan.pit_steps)} Weak clicks: {WEAK:g} kT. "
        f"Middle: a prepared patch of {plan.cap_size} on a flat membrane of {plan.cap_nodes} "
        f"nodes, for {coats.seconds(plan.cap_steps)}.",
        pd.concat(tables, names=["run", "frame"]).reset_index(),
        list(coats.pictures(filmed, round(MOVIE_SCALE * plan.pixels), samples=9)),
    )


def _closing_order(spec: RunSpec, until: int | None = None) -> list[int]:
    order = pits.ring_order(coats.run_of(spec).frames)
    return list(order["sides"][(order["sides"] < 7) & (order["step"] <= (until or np.inf))])


def _ring_claims(plan: Giani2017, free: list[RunSpec], weak: list[RunSpec]) -> list[Claim]:
    orders = [_closing_order(spec) for spec in free]
    listed = "; ".join("".join(map(str, order)) or "none" for order in orders)
    firsts = [order[0] for order in orders if order]
    closes = Verdict.REPRODUCED if firsts else Verdict.UNDECIDED
    as_early = holds(any(_closing_order(spec, plan.mutant_steps) for spec in free))
    weak_rings = sum(len(_closing_order(spec)) for spec in weak)
    hexagon_first = holds(set(firsts) <= {6})
    if hexagon_first == Verdict.REPRODUCED and len(firsts) < FEWEST_FIRST_RINGS:
        hexagon_first = Verdict.UNDECIDED
    before = [order.index(5) for order in orders if 5 in order]
    text, expected = "About seven hexagons close before the first pentagon", "a median of 5 to 9"
    seven = (
        Claim(text, expected, str(before), "", holds(5 <= float(np.median(before)) <= 9))
        if len(before) >= FEWEST_FIRST_RINGS
        else untested(text, expected, f"a pentagon closed in {len(before)} run(s), after {before}")
    )
    crowded = "the runs are more crowded than the paper's" if plan.pit_nodes < 1188 else None
    return [
        Claim(
            "Rings close on the membrane from free triskelia: their sides, in order",
            "a ring",
            listed,
            "",
            closes,
        ),
        given(
            as_early,
            Claim("None closes at weak clicks", "0", str(weak_rings), "", holds(weak_rings == 0)),
        ),
        *inconclusive_misses(
            [
                Claim(
                    "The first ring is a hexagon",
                    f"in all of {FEWEST_FIRST_RINGS} or more runs",
                    str(firsts),
                    "",
                    hexagon_first,
                ),
                seven,
            ],
            crowded,
        ),
    ]


def _bending_claims(free: list[RunSpec], caps: dict[float, RunSpec]) -> list[Claim]:
    grown = coats.late_depth(free)
    claims = [
        Claim.of(
            "A coat that grew from free triskelia bends the membrane inward",
            "depth > 0 σ",
            grown,
            positive(grown),
        )
    ]
    for column, unit in (("depth", "σ"), ("curvature", "/σ")):
        found = {k: coats.late_mean(coats.largest(spec), column) for k, spec in caps.items()}
        claims += [
            Claim.of(
                f"A prepared patch bends a flat membrane inward at k_κ = {k:g}",
                f"{column} > 0 {unit}",
                value,
                positive(value),
            )
            for k, value in found.items()
            if k <= STIFFEST_THAT_BENDS
        ]
        text, expected = (
            "A membrane stiffer than 30 kT stays flatter",
            f"less {column}, by > 0 {unit}",
        )
        if K_KAPPA in found and max(found) > STIFFEST_THAT_BENDS:
            difference = found[K_KAPPA].minus(found[max(found)])
            claims.append(Claim.of(text, expected, difference, positive(difference)))
        else:
            claims.append(untested(text, expected, "cap_rigidities lacks 10, or one above 30"))
    return claims

"""What the paper says of the curvatures at which rods assemble."""

import math

import pandas as pd

from analysis.noguchi2016.claims.curves import Onset, earlier, of_size, unprepared
from analysis.noguchi2016.claims.fig05 import K_R, TOP_CR
from analysis.noguchi2016.plan import Noguchi2016
from analysis.tables import padded, where
from pyclathrin.pipeline.caveats import at_smaller_scale, needing
from pyclathrin.pipeline.claims import Claim, Verdict, given, holds, untested

ROUND, ALONG = "azimuthal assembly", "axial assembly"
CROWDED = 0.25


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    rows = padded(padded(table, "cr_low", fill=-math.inf), "cr_high", fill=math.inf)

    def onsets(scan: str, step: str) -> dict[float, Onset]:
        own = where(rows, scan=scan, step=step)
        return dict(zip(own[scan], map(Onset, own["cr_low"], own["cr_high"]), strict=True))

    def trend(scan: str, step: str, verb: str) -> Claim:
        found, text = onsets(scan, step), f"The onset of {step} {verb} with {scan}"
        if len(found) < 2:
            return untested(text, "", "this grid is too small")
        first, second = (max, min) if verb == "falls" else (min, max)
        return earlier(text, found[first(found)], found[second(found)])

    def sets_in(scan: str, step: str, rods: str) -> Claim:
        found = onsets(scan, step)
        text = f"The {rods} rods have an onset of {step}"
        return _found(text, found[max(found)], plan.rod_cr[-1]).part_of("N3", "onsets")

    narrow = max(plan.rod_k_r) < K_R or plan.rod_cr[-1] < TOP_CR
    exist = at_smaller_scale(
        [
            sets_in("k_r", ROUND, "stiffest"),
            unprepared(plan, plan.rod_steps, sets_in("k_r", ALONG, "stiffest")),
            sets_in("density", ROUND, "densest"),
        ],
        f"the grid ends below k_r = {K_R:g} or CR = {TOP_CR:g}" if narrow else None,
        hit_stands="stiffer and more curved rods only assemble more",
    )
    claims = [
        *exist,
        trend("k_r", ROUND, "falls").part_of("N3", "stiffness"),
        trend("k_r", ALONG, "falls").part_of("N3", "stiffness"),
        trend("density", ROUND, "falls").part_of("N3", "density"),
        trend("radius", ROUND, "rises"),
        _crowded(onsets("density", ALONG), plan.rod_cr[-1]).part_of("N3", "crowded"),
    ]
    return of_size(plan, (needing(table, "cr_low", claim) for claim in claims))


def _found(text: str, onset: Onset, top: float) -> Claim:
    """Without this, two curves that never rise would leave the order of their onsets open."""
    unseen = Verdict.NOT_REPRODUCED if onset.low >= top else Verdict.UNDECIDED
    verdict = Verdict.REPRODUCED if math.isfinite(onset.high) else unseen
    return Claim(text, f"at a CR of {top:g} or less", str(onset), "", verdict)


def _crowded(onsets: dict[float, Onset], top: float) -> Claim:
    text, expected = f"Above a density of {CROWDED} there is no axial assembly", f"above {top:g}"
    dense = [onset for density, onset in onsets.items() if density > CROWDED]
    if not dense:
        return untested(text, expected, "the grid has no such density")
    verdict = Verdict.REPRODUCED if all(o.low >= top for o in dense) else Verdict.UNDECIDED
    if any(math.isfinite(onset.high) for onset in dense):
        verdict = Verdict.NOT_REPRODUCED
    control = holds(any(math.isfinite(onset.high) for onset in onsets.values()))
    return given(control, Claim(text, expected, "; ".join(map(str, dense)), "", verdict))

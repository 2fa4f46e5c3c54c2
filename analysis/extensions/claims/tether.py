"""Whether tethers follow Helfrich's theory, and what sorts onto them."""

from collections.abc import Iterator

import pandas as pd

from analysis.extensions.plan import Extensions
from analysis.extensions.tethers import BARE_LAWS, BARE_TOLERANCE, RELAXED, RIGIDITY
from analysis.tables import estimates, first, where
from pyclathrin.measure.statistics import Estimate, mean_of_runs
from pyclathrin.pipeline.caveats import at_smaller_scale, checks, lacking
from pyclathrin.pipeline.claims import Claim, Kind, all_close_to, close_to, positive

SORTING_TOLERANCE = 0.2  # relative; C0 = c_iso holds to about a tenth
ISOTHERM_TOLERANCE = 0.01  # in coverage
RODS_TOLERANCE = 0.05  # in coverage
RODS_DOF = 11  # twelve rods


def judge(plan: Extensions, table: pd.DataFrame) -> list[Claim]:
    bare = [claim for name in BARE_LAWS for claim in _bare(name, where(table, quantity=name))]
    flat = where(table, quantity="coverage")
    isotherm = all_close_to(
        "Inclusions that neither bend nor stiffen follow Langmuir's isotherm: the difference",
        estimates(flat.assign(measured=flat["measured"] - flat["theory"]), "measured"),
        0,
        ISOTHERM_TOLERANCE,
        "in coverage",
    )
    neutral = first(where(table, quantity="enrichment of inclusions", value=0), "measured")
    slope = where(table, quantity="slope of the gain")
    gain = close_to(
        "Curved inclusions gain κ a c ΔH: the slope", first(slope, "measured"), 1, SORTING_TOLERANCE
    )
    claims = [
        *at_smaller_scale(bare, "the runs are short" if plan.tether_steps < RELAXED else None),
        _if_saved(slope, gain),
        *_rods(table),
    ]
    return [
        *(claim.counted_as(Kind.OURS) for claim in claims),
        *checks(
            [isotherm, close_to("Flat inclusions are not sorted", neutral, 1, SORTING_TOLERANCE)]
        ),
    ]


def _if_saved(rows: pd.DataFrame, claim: Claim) -> Claim:
    """An older release did not write these rows."""
    return claim if len(rows) else lacking("row for it", claim)


def _bare(name: str, rows: pd.DataFrame) -> Iterator[Claim]:
    gaps = []
    for tension, own in rows.groupby("value"):
        found = estimates(own, "measured")
        starts = [point.times(1 / own["theory"].iloc[0]) for point in found]
        # Both laws go as the root of κ, which has an error of its own.
        mean = mean_of_runs(starts).minus(Estimate(0, RIGIDITY.error / RIGIDITY.value / 2))
        text = f"The {name} over {BARE_LAWS[name]} at γ = {tension:g}"
        yield close_to(text, mean, 1, BARE_TOLERANCE)
        gaps += [starts[0].minus(other) for other in starts[1:]]
    text = f"Pulled and prepared tethers have the same {name}: the difference"
    yield all_close_to(text, gaps, 0, BARE_TOLERANCE, "of the theory's")


def _rods(table: pd.DataFrame) -> Iterator[Claim]:
    for c, own in where(table, quantity="rods on the tether").groupby("value"):
        if "prepared" in set(own["start"]):
            theory = where(table, quantity="enrichment of rods", value=c)["theory"].iloc[0]
            verb, sign = ("gather on", 1) if theory > 1 else ("leave", -1)
            rows = where(table, quantity="excess of rods", value=c, start="prepared")
            excess = first(rows, "measured")
            text = f"From an even start, rods of curvature {c:g} {verb} the tether"
            expected = f"its coverage less the sheet's {'>' if sign > 0 else '<'} 0"
            yield _if_saved(rows, Claim.of(text, expected, excess, positive(excess.times(sign))))
        one, *others = estimates(own, "measured", RODS_DOF)
        text = f"Rods of curvature {c:g} cover the tether alike from both starts: the difference"
        yield all_close_to(text, (o.minus(one) for o in others), 0, RODS_TOLERANCE, "in coverage")

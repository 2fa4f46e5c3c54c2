"""Fig. 7: rupture after a quench to a curvature of the vesicle's own sign."""

from analysis.noguchi2016.plan import Noguchi2016, Quench
from analysis.noguchi2016.ruptures import Outcomes, quench_claims, quench_figure
from pyclathrin.pipeline.claims import close_to, inconclusive_misses, untested
from pyclathrin.pipeline.result import Result

MOST_FRAGILE = Quench(1, 3.5, 8.0)


def make(plan: Noguchi2016) -> Result:
    outcomes = Outcomes(plan)
    figure = quench_figure(outcomes, 1)
    text = "At the lowest edge tension and k_r = 8 the genus saturates near 10"
    saturation = (
        close_to(text, outcomes.mean(MOST_FRAGILE), 10, 2)
        if any(MOST_FRAGILE in curve for curve in plan.quench_scans(1)["k_r"])
        else untested(text, "10 ± 2", "this point is not in the grid")
    )
    claims = inconclusive_misses([*quench_claims(outcomes, 1), saturation], outcomes.caveat)
    return Result(figure, claims, outcomes.method, outcomes.table())

"""Fig. 8: rupture after a quench to a curvature against the vesicle's."""

from analysis.noguchi2016.plan import Noguchi2016
from analysis.noguchi2016.ruptures import quench_result
from pyclathrin.pipeline.result import Result


def make(plan: Noguchi2016) -> Result:
    return quench_result(plan, -1)

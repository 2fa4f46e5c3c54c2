"""Movie S1: a subunit leaves, or binds to a site with no lateral neighbour."""

from analysis.castle2013.movies import approach_movie
from analysis.castle2013.plan import Castle2013
from pyclathrin.pipeline.result import Result


def make(plan: Castle2013) -> Result:
    return approach_movie(plan, neighbours=0)

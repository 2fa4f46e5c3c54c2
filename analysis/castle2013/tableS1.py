"""Table S1: the rates and energies of actin."""

from analysis.castle2013.comparison import compare
from analysis.castle2013.plan import Castle2013
from analysis.castle2013.sites import Site
from pyclathrin.pipeline.result import Result

CASES = ("no neighbour", "half a neighbour", "one neighbour")
PAPER = {
    "k_on": (13.7, 10.7, 9.4),
    "k_off": (35e3, 320, 42),
    "ΔG_B": (-16.1, -21.5, -28.5),
    "ΔG⁰": (-6.0, -10.4, -12.3),
    "ΔG_S": (10.1, 11.1, 16.2),
}
BOUNDS = {("k_off", 2), ("ΔG⁰", 2), ("ΔG_S", 2)}


def make(plan: Castle2013) -> Result:
    found = {case: Site(plan.actin_run(), neighbours=n) for n, case in enumerate(CASES)}
    return compare(
        "Actin",
        {case: (site, site.by_integral) for case, site in found.items()},
        PAPER,
        BOUNDS,
        "Half a neighbour is read as one diagonal contact with the other strand. Off-rates are by "
        "splitting, and energies from the integral of the binding constant.",
    )

"""Table S2: tubulin that has lateral bonds but no longitudinal one."""

from analysis.castle2013.claims.tableS2 import VARIANT
from analysis.castle2013.comparison import compare
from analysis.castle2013.plan import Castle2013
from analysis.castle2013.sites import Site
from pyclathrin.pipeline.result import Result

CASES = ("one neighbour", "two neighbours")
PAPER = {
    "k_on": (0.15, 0.10),
    "k_off": (1e7, 7e6),
    "ΔG_B": (-0.44, -3.4),
    "ΔG⁰": (4.4, 4.3),
    "ΔG_S": (4.8, 7.7),
}


def make(plan: Castle2013) -> Result:
    runs = {"": plan.lateral_run(), VARIANT: plan.lateral_run(inert_below=False)}
    found = {
        case + variant: Site(run, neighbours=n)
        for variant, run in runs.items()
        for n, case in enumerate(CASES, 1)
    }
    return compare(
        "Lateral bonds alone",
        {case: (site, site.by_rates) for case, site in found.items()},
        {name: values * len(runs) for name, values in PAPER.items()},
        (),
        "The supplement does not say what lies below the site. In our reading a subunit is there, "
        "but does not attract. In the variant there is none, and distances are from a lateral "
        "neighbour. Off-rates are from plain runs, and "
        "energies from the rates: most of a lifetime is the time that it takes to diffuse away.",
    )

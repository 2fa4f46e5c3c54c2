"""Table 2: the patch and torsion vectors by which triskelia bind each other."""

from collections.abc import Iterator

from analysis.matthews2013.plan import CAGES, Matthews2013
from analysis.matthews2013.searches import START, design_from
from analysis.matthews2013.vector_table import found_again, vector_claims, vector_table
from pyclathrin import Simulation
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models import patchy
from pyclathrin.models.patchy import Shape, tables
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import close_to
from pyclathrin.pipeline.result import Result, table_figure

# The paper's cold runs lay within about 1 of -310, and up to 1.1 above their minimum: at
# kT = 0.01, each of some 220 degrees of freedom holds kT / 2.
BARREL, TOLERANCE = -310.0, 2.1


def make(plan: Matthews2013) -> Result:
    found = design_from(plan.searches.coldest).shape
    table = vector_table(_rows, found, "attracts")
    angles = table["angle/π"].groupby(table["attracts"] == "torsion").max()
    minima = {name: _rigid_minimum(name) for name in CAGES}
    text = "With these vectors a cold barrel of rigid triskelia has an energy of about −310 ε_tt"
    barrel = close_to(text, Estimate(minima["barrel"], 0.0), BARREL, TOLERANCE, "ε_tt")
    listed = ", ".join(
        f"{name} {energy:.1f}".replace(" -", " −") for name, energy in minima.items()
    )
    again = [
        found_again("patches", angles[False], 0.004, "π"),
        found_again("torsion vectors", angles[True], 0.06, "π"),
    ]
    return Result(
        table_figure("Vectors v of the patches, in each bead's frame", table),
        [*plan.searches.of_agreement(again), *checks([barrel, *vector_claims(table)])],
        "The paper's values, which all our simulations use, beside the result of our "
        "coldest search and its gradient finish. "
        f"{START} Minima of rigid cages with the paper's, in ε_tt: {listed}.",
        table,
    )


def _rigid_minimum(name: str) -> float:
    with Simulation(patchy.cage(name, eps_tt=1.0, leg_stiffness="rigid")) as simulation:
        return simulation.minimize()["total"]


def _rows(shape: Shape) -> Iterator[tuple[str, str, tables.Vector]]:
    partners = {a: b for pair in tables.ATTRACTING_PATCHES for a, b in (pair, pair[::-1])}
    for bead, twist in shape.patch_twists.items():
        yield from ((bead, partners[p], v) for p, v in shape.patches.items() if p[0] == bead)
        yield bead, "torsion", twist

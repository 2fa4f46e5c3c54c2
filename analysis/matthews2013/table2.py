"""Table 2: the patch and torsion vectors by which triskelia bind each other."""

from collections.abc import Iterator

from analysis.matthews2013.plan import CAGES, Matthews2013
from analysis.matthews2013.vector_table import vector_claims, vector_table
from pyclathrin import Simulation
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models import patchy
from pyclathrin.models.patchy import tables
from pyclathrin.pipeline.claims import close_to
from pyclathrin.pipeline.result import Result, table_figure

# The paper's cold runs lay within about 1 of -310, and up to 1.1 above their minimum: at
# kT = 0.01, each of some 220 degrees of freedom holds kT / 2.
BARREL, TOLERANCE = -310.0, 2.1


def make(plan: Matthews2013) -> Result:
    table = vector_table(_rows(), "attracts")
    minima = {name: _rigid_minimum(name) for name in CAGES}
    text = "With these vectors a cold barrel of rigid triskelia has an energy of about −310 ε_tt"
    barrel = close_to(text, Estimate(minima["barrel"], 0.0), BARREL, TOLERANCE, "ε_tt")
    listed = ", ".join(
        f"{name} {energy:.1f}".replace(" -", " −") for name, energy in minima.items()
    )
    return Result(
        table_figure("Vectors v of the patches, in each bead's frame", table),
        [*vector_claims(table), barrel],
        f"The paper's values, which are our input. Minima of rigid cages, in ε_tt: {listed}.",
        table,
    )


def _rigid_minimum(name: str) -> float:
    with Simulation(patchy.cage(name, eps_tt=1.0, leg_stiffness="rigid")) as simulation:
        return simulation.minimize()["total"]


def _rows() -> Iterator[tuple[str, str, tables.Vector]]:
    partners = {a: b for pair in tables.ATTRACTING_PATCHES for a, b in (pair, pair[::-1])}
    for bead, twist in tables.PATCH_TWIST.items():
        yield from ((bead, partners[p], v) for p, v in tables.PATCHES.items() if p[0] == bead)
        yield bead, "torsion", twist

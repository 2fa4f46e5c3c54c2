"""Table 1: the bending and torsion vectors that give a triskelion its shape."""

from collections.abc import Iterator

from analysis.matthews2013.plan import Matthews2013
from analysis.matthews2013.vector_table import vector_claims, vector_table
from pyclathrin import Simulation
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models import patchy
from pyclathrin.models.patchy import tables
from pyclathrin.pipeline.claims import close_to
from pyclathrin.pipeline.result import Result, table_figure

# 36 angles, each off by a rounding of 1e-5 radians, cost 36 * 800 * (1e-5)^2 / 2 = 1.4e-6 kT.
NO_STRAIN = 1e-5


def make(plan: Matthews2013) -> Result:
    table = vector_table(_rows(), "bonds_to")
    with Simulation(patchy.monomer()) as simulation:
        energy = Estimate(simulation.energy()["total"], 0.0)
    text = "With three equal legs 120° apart and all beads turned alike, a triskelion is unstrained"
    return Result(
        table_figure("Vectors u of the bonds, in each bead's frame", table),
        [*vector_claims(table), close_to(text, energy, 0, NO_STRAIN, "kT")],
        f"The paper's values, which are our input; bond length d = {tables.BOND_LENGTH} σ.",
        table,
    )


def _rows() -> Iterator[tuple[str, str, tables.Vector]]:
    inward = {bond.outer: bond for bond in tables.BOND_TYPES}
    for bead in tables.BEADS:
        if bead in inward:
            yield bead, inward[bead].inner, inward[bead].inward
        yield from ((bead, b.outer, b.outward) for b in tables.BOND_TYPES if b.inner == bead)
        yield bead, "torsion", tables.BOND_TWIST[bead]

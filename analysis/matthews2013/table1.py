"""Table 1: the bending and torsion vectors that give a triskelion its shape."""

from collections.abc import Iterator

import numpy as np

from analysis.matthews2013.plan import Matthews2013
from analysis.matthews2013.searches import START, design_from
from analysis.matthews2013.vector_table import found_again, vector_claims, vector_table
from pyclathrin import Simulation
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models import patchy
from pyclathrin.models.patchy import PUBLISHED, Shape, tables
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import close_to
from pyclathrin.pipeline.result import Result, table_figure

# 36 angles, each off by a rounding of 1e-5 radians, cost 36 * 800 * (1e-5)^2 / 2 = 1.4e-6 kT.
NO_STRAIN = 1e-5


def make(plan: Matthews2013) -> Result:
    found = design_from(plan.searches.coldest).shape
    table = vector_table(_rows, found, "bonds_to")
    apart = np.linalg.norm(found.rest_positions - PUBLISHED.rest_positions, axis=1).max()
    with Simulation(patchy.monomer()) as simulation:
        energy = Estimate(simulation.energy()["total"], 0.0)
    text = "With three equal legs 120° apart and all beads turned alike, a triskelion is unstrained"
    return Result(
        table_figure("Vectors u of the bonds, in each bead's frame", table),
        [
            *plan.searches.of_agreement([found_again("places of the beads", apart, 0.007, "σ")]),
            *checks([*vector_claims(table), close_to(text, energy, 0, NO_STRAIN, "kT")]),
        ],
        "The paper's values, which all our simulations use, beside the result of our "
        "coldest search and its gradient finish. "
        f"Bond length d: {PUBLISHED.bond_length} σ, and ours {found.bond_length}. " + START,
        table,
    )


def _rows(shape: Shape) -> Iterator[tuple[str, str, tables.Vector]]:
    inward = {bond.outer: bond for bond in shape.bond_types}
    for bead in tables.BEADS:
        if bead in inward:
            yield bead, inward[bead].inner, inward[bead].inward
        yield from ((bead, b.outer, b.outward) for b in shape.bond_types if b.inner == bead)
        yield bead, "torsion", shape.bond_twists[bead]

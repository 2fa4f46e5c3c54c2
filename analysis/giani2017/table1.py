"""Table I: the pairs of segments, and the energies that they give ideal lattices."""

import networkx as nx
import numpy as np
import pandas as pd

from analysis.giani2017.fig02 import along_edges
from analysis.giani2017.plan import Giani2017
from pyclathrin import Simulation, System
from pyclathrin.measure.statistics import Estimate
from pyclathrin.models import segmented
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import Claim, close_to, holds
from pyclathrin.pipeline.result import Result, table_figure

ROWS = (
    ("hk – kh", "1", "4", "0.4", "mP · mP"),
    ("ka – ak", "1", "4", "0.4", "mD · mD"),
    ("hk – ka", "1/2", "4", "0.4", "−mP · mD"),
    ("hk – ak", "1/2", "4", "0.4", "mP · mD"),
    ("hk – hk", "−10", "0.8", "0.8", "−1"),
    ("ka – ka", "−10", "0.8", "0.8", "−1"),
)
DODECAHEDRAL_PUCKER = 180 - np.degrees(np.arccos((np.sqrt(5) - 1) / np.sqrt(12)))


def make(plan: Giani2017) -> Result:
    table = pd.DataFrame(ROWS, columns=["ends", "strength/ε", "A σ", "range/σ", "argument of g"])
    ideal = segmented.cage(nx.dodecahedral_graph(), pucker=DODECAHEDRAL_PUCKER, eps=1)
    twins = segmented.from_poses(np.ones((2, 3)), [[1, 0, 0, 0]] * 2, 10, eps=1)
    edges = along_edges(segmented.cage())
    counts = sorted({(int(edge[:, :3].sum()), int(edge[:, 3:].sum())) for edge in edges})
    text = "Each edge of a built cage has two proximal and two distal segments"
    return Result(
        table_figure("Pairs of leg segments", table),
        checks(
            [
                Claim(text, "[(2, 2)]", str(counts), "", holds(counts == [(2, 2)])),
                close_to(
                    "A perfect lattice gives each triskelion half of three edges of 4ε",
                    _energy(ideal).times(1 / 20),
                    -6,
                    1e-4,
                    "ε",
                ),
                close_to(
                    "A second triskelion in the same pose costs six times 10ε",
                    _energy(twins),
                    60,
                    1e-4,
                    "ε",
                ),
            ]
        ),
        "The paper's values, which are our input. The mixed pairs count in both directions.",
        table,
    )


def _energy(system: System) -> Estimate:
    with Simulation(system) as simulation:
        return Estimate(simulation.energy()["total"], 0.0)

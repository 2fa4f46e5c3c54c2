"""Table III: the rates of the moves, and the paper's test of the chemostat on ideal gases."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.giani2017.plan import Giani2017
from pyclathrin import Simulation
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import segmented
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import close_to
from pyclathrin.pipeline.result import Result, table_figure

CONCENTRATION, SIDE = 0.01, 7.0
TOLERANCE = 0.1
MODEL = segmented.Proteins()
ROWS = (
    ("Chemostat", MODEL.exchange_rate, "species"),
    ("Barostat", MODEL.barostat_rate, "box"),
    ("Flip", MODEL.flip_rate, "bond"),
    ("Click", MODEL.click_rate, "bead"),
    ("Reshuffle", MODEL.reshuffle_rate, "clicked bead"),
    ("Jump", MODEL.jump_rate, "clicked core"),
)


def make(plan: Giani2017) -> Result:
    table = pd.DataFrame(
        [(move, f"{rate:.0e}", per) for move, rate, per in ROWS],
        columns=["move", "attempts_per_second", "for_each"],
    )
    held: dict[str, Any] = {
        "clathrin_concentration": CONCENTRATION,
        "adaptor_concentration": CONCENTRATION,
    }
    gases = segmented.bulk(3, 3, SIDE, eps=0, beta2=False, protein_step=1e-5, **held)
    with Simulation(gases, timestep=1e-4) as simulation:
        lammps = simulation.lammps
        lammps.command("fix counts all vector 1 v_triskelia v_adaptors")
        simulation.run(plan.transport_samples)
        counts = [
            [
                lammps.extract_fix("counts", 0, 2, row, column)
                for row in range(plan.transport_samples)
            ]
            for column in range(2)
        ]
    mean, claims = CONCENTRATION * SIDE**3, []
    for species, series in zip(("triskelia", "AP2"), np.array(counts), strict=True):
        for moment, values in (("Mean", series), ("Variance", (series - series.mean()) ** 2)):
            text = f"{moment} of the number of {species} is Poisson's"
            claims.append(close_to(text, mean_of_series(values), mean, TOLERANCE * mean))
    return Result(
        table_figure("Rates of the Monte Carlo moves", table),
        checks(claims),
        "The paper's values, which are our defaults. The chemostat is checked on two ideal gases "
        f"at {CONCENTRATION:g} per σ³, over {plan.transport_samples * 1e-4:g} s.",
        table,
    )

"""The bare membrane's properties, which the paper quotes in Sec. II."""

import pandas as pd

from analysis.noguchi2016.plan import Noguchi2016
from analysis.tables import SERIES_DOF, estimate
from pyclathrin.pipeline.claims import Claim, close_to

DIFFUSION_BLOCKS = 8
STATED = {"Radius of the tube": 0.01, "Radius of the vesicle": 0.05, "Diffusion coefficient": 0.01}
# The paper gives no errors for κ and Γ, which come from fits and averages of its own; allow 5%.
UNSTATED = 0.05


def judge(plan: Noguchi2016, table: pd.DataFrame) -> list[Claim]:
    claims = []
    for row in table.to_dict("records"):
        name = row["property"].partition(" (")[0]
        dof = DIFFUSION_BLOCKS - 1 if name == "Diffusion coefficient" else SERIES_DOF
        tolerance = STATED.get(name, UNSTATED * row["paper"])
        claims.append(
            close_to(row["property"], estimate(row, "measured", dof), row["paper"], tolerance)
        )
    return claims

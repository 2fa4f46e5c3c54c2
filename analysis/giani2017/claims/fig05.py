"""What the paper says of the undulations of two sheets."""

import pandas as pd

from analysis import sheets
from analysis.giani2017.plan import SPECTRA, Giani2017
from analysis.tables import where
from pyclathrin.measure import elasticity
from pyclathrin.models.triangulated.kinds import KINDS
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim, close_to

TOLERANCE = 0.15  # the paper gives no errors, and calls 11 for 10 and 18 for 20 good agreement
SMALL_TENSION = 1.0  # kT/sigma^2; the longest wave's bending term is about twice this


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    claims, largest_q = [], sheets.LARGEST_Q / KINDS["laplacian"].network.edge
    for k_kappa, quoted in SPECTRA.items():
        rigidity, tension = elasticity.rigidity_and_tension(
            where(table, k_kappa=k_kappa), largest_q
        )
        at = f"at k_κ = {k_kappa:g}"
        claims += [
            close_to(f"Bending rigidity {at}", rigidity, quoted, TOLERANCE * quoted, "kT"),
            close_to(f"The residual tension is small {at}", tension, 0, SMALL_TENSION, "kT/σ²"),
        ]
    return at_smaller_scale(claims, plan.small_sheet)

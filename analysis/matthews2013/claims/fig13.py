"""Fig. 13 is a sketch, whose measures are our input."""

import pandas as pd

from analysis.matthews2013.plan import Matthews2013
from pyclathrin.models.triangulated import frame
from pyclathrin.pipeline.caveats import calibrated, checks
from pyclathrin.pipeline.claims import Claim, holds


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    band, printed = f"{2 * frame.HALF_WIDTH:g} × {2 * frame.HALF_HEIGHT:g} σ", "1 × 4 σ"
    claim = Claim("The band's width and height", printed, band, "", holds(band == printed))
    return checks([calibrated(claim)])

"""What the supplement says of the stiffness of the longitudinal bond."""

import numpy as np
import pandas as pd

from analysis.castle2013.claims.rates import ENERGY_TOLERANCE, reconstructed, trend, value
from analysis.castle2013.plan import STIFFNESS, Castle2013
from pyclathrin.pipeline.caveats import calibrated
from pyclathrin.pipeline.claims import Claim, close_to

# The part of C4, its claim, the quantity with its name in print, and its sign with stiffness.
TRENDS = (
    ("softer binds", "A stiffer bond binds more slowly", "k_on", "k_on", -1),
    ("softer lasts", "A stiffer bond lets go sooner", "k_off", "k_off", 1),
    ("entropy", "A stiffer bond costs more entropy", "entropy_cost_by_integral", "ΔG_S", 1),
)


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    stiffnesses = sorted(set(table["stiffness"]))
    claims = []
    for part, text, quantity, name, sign in TRENDS:
        curve = [value(table, quantity, stiffness=k) for k in stiffnesses]
        found = trend(text, name, sign, np.log(stiffnesses).tolist(), [curve])
        claims.append(found.part_of("C4", part))
    baseline = value(table, "free_energy_by_integral", stiffness=STIFFNESS)
    fitted = close_to("ΔG⁰ at a depth of −20.4 kT", baseline, -6.8, ENERGY_TOLERANCE, "kT")
    return reconstructed([*claims, calibrated(fitted)])

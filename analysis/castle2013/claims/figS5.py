"""What the supplement says of Lennard-Jones zones of several depths and widths."""

import pandas as pd

from analysis.castle2013.claims.rates import ENERGY_TOLERANCE, reconstructed, trend, value
from analysis.castle2013.plan import Castle2013
from pyclathrin.pipeline.caveats import calibrated
from pyclathrin.pipeline.claims import Claim, Kind, close_to

# The name in print, and the signs of the paper's changes for a deeper well and for a wider one.
TRENDS = {
    "k_on": ("k_on", 1, 1),
    "k_off": ("k_off", -1, -1),
    "free_energy": ("ΔG⁰", -1, -1),
    "entropy_cost": ("ΔG_S", 1, -1),
}
PARTS = {"k_on": "deeper binds", "k_off": "deeper lasts"}


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    depths, widths = sorted(set(table["u_long"]), reverse=True), sorted(set(table["sigma"]))
    claims = []
    for quantity, (name, *signs) in TRENDS.items():
        grid = [[value(table, quantity, u_long=u, sigma=s) for u in depths] for s in widths]
        sweeps = (
            ("deeper", depths, grid),
            ("wider", widths, list(map(list, zip(*grid, strict=True)))),
        )
        for (change, x, curves), sign in zip(sweeps, signs, strict=True):
            text = f"A {change} well {'raises' if sign > 0 else 'lowers'} {name}"
            claim = trend(text, name, sign, x, curves)
            if change == "deeper" and quantity in PARTS:
                claim = claim.part_of("C4", PARTS[quantity])
            claims.append(claim.counted_as(Kind.DERIVED) if quantity == "free_energy" else claim)
    baseline = value(table, "free_energy", u_long=-30, sigma=0.6)
    fitted = close_to("ΔG⁰ at −30 kT and 0.6 nm", baseline, -6.8, ENERGY_TOLERANCE, "kT")
    return reconstructed([*claims, calibrated(fitted)])

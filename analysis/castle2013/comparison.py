"""A table of the paper's rates and energies beside ours, with a claim for each entry."""

from collections.abc import Collection, Mapping, Sequence

import pandas as pd

from analysis.castle2013 import sites
from pyclathrin.measure.rates import Thermodynamics
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.claims import Claim, close_to, positive
from pyclathrin.pipeline.result import Result, table_figure

UNITS = {"k_on": "1/(µM s)", "k_off": "1/s", "ΔG_B": "kT", "ΔG⁰": "kT", "ΔG_S": "kT"}


def compare(
    title: str,
    ours: Mapping[str, tuple[sites.Site, Thermodynamics]],
    paper: Mapping[str, Sequence[float]],
    fitted: Collection[tuple[str, int]],
    bounds: Collection[tuple[str, int]],
    note: str,
) -> Result:
    """`fitted` and `bounds` hold the entries, by quantity and column, that are inputs or bounds."""
    rows, claims = [], []
    for column, (case, (site, energies)) in enumerate(ours.items()):
        free, bond, entropy = energies
        values = (site.get("k_on"), site.get("k_off"), bond, free, entropy)
        for (name, unit), found in zip(UNITS.items(), values, strict=True):
            quoted, is_bound = paper[name][column], (name, column) in bounds
            claim = _claim(f"{name} with {case}", name, found, quoted, is_bound)
            claims.append(sites.calibrated(claim) if (name, column) in fitted else claim)
            entry = {"case": case, "quantity": name, "unit": unit, "paper": quoted}
            rows.append(entry | {"paper_is_bound": is_bound, **found._asdict()})
    table = pd.DataFrame(rows)
    shown = table[["case", "quantity", "unit"]].assign(
        paper=[
            f"{'< ' * r.paper_is_bound}{r.paper:,.10g}".replace("-", "−")
            for r in table.itertuples()
        ],
        ours=[sites.text(Estimate(r.value, r.error)) for r in table.itertuples()],
        verdict=[claim.verdict for claim in claims],
    )
    figure = table_figure(title, shown)
    figure.set_figwidth(9)
    return Result(
        figure, claims, f"{note} Errors are standard errors. {sites.RECONSTRUCTED}", table
    )


def _claim(words: str, name: str, found: Estimate, quoted: float, is_bound: bool) -> Claim:
    unit, exact = UNITS[name], Estimate(quoted, 0)
    if is_bound:
        margin = exact.minus(found) if unit == "kT" else sites.log_ratio(exact, found)
        return Claim.of(words, f"below {quoted:g} {unit}", found, positive(margin))
    if unit == "kT":
        return close_to(words, found, quoted, sites.ENERGY_TOLERANCE, unit)
    factor = sites.ON_FACTOR if name == "k_on" else sites.OFF_FACTOR
    return sites.near(words, found, quoted, factor, unit)

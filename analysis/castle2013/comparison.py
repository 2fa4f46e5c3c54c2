"""A table of the paper's rates and energies beside ours."""

from collections.abc import Collection, Mapping, Sequence

import pandas as pd

from analysis.castle2013 import sites
from pyclathrin.measure.rates import Thermodynamics
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.result import Result, table_figure

UNITS = {"k_on": "1/(µM s)", "k_off": "1/s", "ΔG_B": "kT", "ΔG⁰": "kT", "ΔG_S": "kT"}


def compare(
    title: str,
    ours: Mapping[str, tuple[sites.Site, Thermodynamics]],
    paper: Mapping[str, Sequence[float]],
    bounds: Collection[tuple[str, int]],
    note: str,
) -> Result:
    """`bounds` holds the entries, by quantity and column, that the paper gives as upper bounds."""
    rows = []
    for column, (case, (site, energies)) in enumerate(ours.items()):
        free, bond, entropy = energies
        values = (site.get("k_on"), site.get("k_off"), bond, free, entropy)
        for (name, unit), found in zip(UNITS.items(), values, strict=True):
            quoted, is_bound = paper[name][column], (name, column) in bounds
            entry = {"case": case, "quantity": name, "unit": unit, "paper": quoted}
            rows.append(entry | {"paper_is_bound": is_bound, **found._asdict()})
    table = pd.DataFrame(rows)
    shown = table[["case", "quantity", "unit"]].assign(
        paper=[
            f"{'< ' * r.paper_is_bound}{r.paper:,.10g}".replace("-", "−")
            for r in table.itertuples()
        ],
        ours=[sites.text(Estimate(r.value, r.error)) for r in table.itertuples()],
    )
    figure = table_figure(title, shown)
    figure.set_figwidth(max(8, 0.45 * max(map(len, ours))))
    return Result(figure, [], f"{note} Errors are standard errors. {sites.RECONSTRUCTED}", table)

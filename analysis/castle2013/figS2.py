"""Fig. S2: binding to leading and lagging protofilaments, and escape against distance."""

import pandas as pd

from analysis.castle2013 import sites
from analysis.castle2013.plan import TIPS, Castle2013
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

RADII = (12, 15, 20, 25, 35, 50, 75, 100)  # nm, as in the deck
CONTACTS = (1, 2, 3)


def make(plan: Castle2013) -> Result:
    figure = style.new_figure(8, 3.6)
    left, right = figure.subplots(1, 2)
    tips = {tip: sites.Site(plan.capture_run(), tip=tip) for tip in TIPS}
    tables, everything = [], []
    for (tip, site), colour, line in zip(
        tips.items(), style.PALETTE[2:], ("-", "--"), strict=False
    ):
        chances = [site.get(f"p_contacts_{count}") for count in CONTACTS]
        everything += chances
        sites.draw_rates(left, CONTACTS, chances, color=colour, ls=line, label=tip)
        returns = [site.get("p_arrival", str(radius)) for radius in RADII]
        escapes = [Estimate(1 - back.value, back.error) for back in returns]
        sites.draw(right, RADII, escapes, color=style.BLUE, ls=line, label=f"escape, {tip}")
        sites.draw(right, RADII, returns, color=style.RED, ls=line, label=f"return, {tip}")
        arriving = sites.Site(plan.tips_run(), tip=tip)
        on_arrival = [arriving.get(f"p_contacts_{count}") for count in CONTACTS]
        tables += [
            sites.rows("p_contacts", chances, tip=tip, contacts=CONTACTS),
            sites.rows("p_return", returns, tip=tip, radius=RADII),
            sites.rows("p_contacts_on_arrival", on_arrival, tip=tip, contacts=CONTACTS),
            sites.rows("k_on", [arriving.get("k_on")], tip=tip),
        ]
    left.set(title="A  From anywhere at 10 nm", xlabel="zones in contact", xticks=CONTACTS)
    left.set_ylabel("probability of reaching them")
    sites.log_scale(left, everything)
    right.set(title="B  Return to 10 nm, or escape to 400 nm", ylim=(0, 1))
    right.set(xlabel="distance from the partner (nm)", ylabel="probability")
    left.legend()
    right.legend()

    return Result(
        figure,
        [],
        "The site has no lateral neighbour, and leads or lags the far protofilaments by three "
        f"dimers, which is our choice. {sites.RECONSTRUCTED} {sites.BARS}",
        pd.concat(tables),
    )

"""Fig. S2: binding to leading and lagging protofilaments, and escape against distance."""

import pandas as pd

from analysis.castle2013 import sites
from analysis.castle2013.plan import Castle2013
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.claims import Claim, positive
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

RADII = (12, 15, 20, 25, 35, 50, 75, 100)  # nm, as in the deck
CONTACTS = (1, 2, 3)


def make(plan: Castle2013) -> Result:
    figure = style.new_figure(8, 3.6)
    left, right = figure.subplots(1, 2)
    tips = {tip: sites.Site(plan.capture_run(), tip=tip) for tip in ("leading", "lagging")}
    tables, escapes, everything = [], {}, []
    for (tip, site), colour, line in zip(
        tips.items(), style.PALETTE[2:], ("-", "--"), strict=False
    ):
        chances = [site.get(f"p_contacts_{count}") for count in CONTACTS]
        everything += chances
        sites.draw_rates(left, CONTACTS, chances, color=colour, ls=line, label=tip)
        returns = [site.get("p_arrival", str(radius)) for radius in RADII]
        escapes[tip] = [Estimate(1 - back.value, back.error) for back in returns]
        sites.draw(right, RADII, escapes[tip], color=style.BLUE, ls=line, label=f"escape, {tip}")
        sites.draw(right, RADII, returns, color=style.RED, ls=line, label=f"return, {tip}")
        tables += [
            sites.rows("p_contacts", chances, tip=tip, contacts=CONTACTS),
            sites.rows("p_return", returns, tip=tip, radius=RADII),
        ]
    left.set(title="A  From anywhere at 10 nm", xlabel="zones in contact", xticks=CONTACTS)
    left.set_ylabel("probability of reaching them")
    sites.log_scale(left, everything)
    right.set(title="B  Return to 10 nm, or escape to 400 nm", ylim=(0, 1))
    right.set(xlabel="distance from the partner (nm)", ylabel="probability")
    left.legend()
    right.legend()

    early = escapes["leading"][RADII.index(25)].minus(escapes["leading"][-1].times(0.5))
    first = tips["leading"].get("p_contacts_1")
    claims = [
        sites.exceeds(
            "A lagging protofilament binds more efficiently than a leading one",
            *(tips[tip].get("p_bound") for tip in ("lagging", "leading")),
        ),
        sites.calibrated(
            sites.near(
                "The chance of a first contact at a leading site", first, 0.025, sites.ON_FACTOR
            )
        ),
        Claim.of(
            "The chance of escape makes over half of its rise to 100 nm within 25 nm",
            "an excess above 0",
            early,
            positive(early),
        ),
    ]
    return Result(
        figure,
        claims,
        "The site has no lateral neighbour, and leads or lags the far protofilaments by three "
        f"dimers, which is our choice. {sites.RECONSTRUCTED} {sites.BARS}",
        pd.concat(tables),
    )

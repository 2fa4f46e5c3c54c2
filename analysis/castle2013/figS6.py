"""Fig. S6: the penalties of lateral neighbours, for both potentials and several stiffnesses."""

import math

import numpy as np
import pandas as pd

from analysis.castle2013 import sites
from analysis.castle2013.plan import NEIGHBOURS, STIFFNESS, Castle2013
from pyclathrin.measure.rates import ratio
from pyclathrin.measure.statistics import UNKNOWN, Estimate, mean_of_points
from pyclathrin.pipeline.claims import Claim, positive
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

# Small beside the penalties themselves, of about 2 and 10.
SAME = 1.5


def make(plan: Castle2013) -> Result:
    runs = {"harmonic": plan.tubulin_run(), "Lennard-Jones": plan.lj_neighbours_run()}
    on = {
        name: [sites.Site(run, neighbours=n).get("k_on") for n in NEIGHBOURS]
        for name, run in runs.items()
    }
    by_stiffness = {
        k: [sites.Site(plan.stiffness_run(), stiffness=k).get("k_on")]
        + [
            sites.Site(plan.stiffness_neighbours_run(), stiffness=k, neighbours=n).get("k_on")
            for n in (1, 2)
        ]
        for k in plan.stiffnesses
    } | {STIFFNESS: on["harmonic"]}
    x = sorted(by_stiffness)

    figure = style.new_figure(7.5, 5.8)
    rates_axes, penalty_axes, *lower = figure.subplots(2, 2).ravel()
    tables, penalties = [], {}
    for (name, found), colour, shift in zip(on.items(), style.PALETTE, (-0.04, 0.04), strict=False):
        penalties[name] = [ratio(found[0], rate) for rate in found[1:]]
        places = np.add(NEIGHBOURS, shift).tolist()
        sites.draw(rates_axes, places, found, color=colour, ls="", label=name)
        sites.draw(penalty_axes, places[1:], penalties[name], color=colour, ls="")
        tables += [
            sites.rows("k_on", found, potential=name, neighbours=NEIGHBOURS),
            sites.rows("penalty", penalties[name], potential=name, neighbours=(1, 2)),
        ]
    rates_axes.set(title="A", ylabel=sites.K_ON, xticks=NEIGHBOURS, ylim=(0, None))
    penalty_axes.set(title="B", ylabel="penalty", xticks=(1, 2), xlim=(0.5, 2.5), ylim=(0, None))
    for axes in (rates_axes, penalty_axes):
        axes.set_xlabel("lateral neighbours")
    rates_axes.legend()

    slower = mean_of_points([sites.log_ratio(a, b) for a, b in zip(*on.values(), strict=True)])
    claims = [
        sites.exceeds("One neighbour slows binding", *on["harmonic"][:2]),
        sites.exceeds("Two neighbours slow it further", *on["harmonic"][1:]),
        Claim.of(
            "Lennard-Jones zones bind more slowly",
            "a mean log ratio above 0",
            slower,
            positive(slower),
        ),
    ]
    for n, axes, title in zip(
        (1, 2), lower, ("C  One neighbour", "D  Two neighbours"), strict=True
    ):
        sweep = [ratio(by_stiffness[k][0], by_stiffness[k][n]) for k in x]
        sites.draw(axes, x, sweep, color=style.BLUE, ls="")
        axes.set(
            title=title, xlabel="stiffness of a zone (kT/nm²)", ylabel="penalty", ylim=(0, None)
        )
        tables.append(sites.rows("penalty", sweep, potential="harmonic", neighbours=n, stiffness=x))
        across = ratio(*(penalty[n - 1] for penalty in penalties.values()))
        claims += [
            sites.near(f"The penalty for {n} is the same for both potentials", across, 1, SAME),
            sites.near(
                f"The penalty for {n} does not depend on stiffness", _change(x, sweep), 1, SAME
            ),
        ]
    return Result(
        figure,
        claims,
        "A penalty is the on-rate with no neighbour over that with them. Lateral Lennard-Jones "
        f"bonds are deepened as the longitudinal one is. {sites.RECONSTRUCTED} {sites.BARS}",
        pd.concat(tables),
    )


def _change(x: list[float], penalties: list[Estimate]) -> Estimate:
    """Return the factor by which a fitted power law changes from the softest to the stiffest."""
    values, errors = np.array(penalties).T
    weights, logs = (values / errors) ** 2, np.log(x)
    centred = logs - weights @ logs / weights.sum()
    spread = weights @ centred**2
    if not spread > 0:
        return UNKNOWN
    factor = math.exp(np.ptp(logs) * (weights * centred) @ np.log(values) / spread)
    return Estimate(factor, factor * np.ptp(logs) / math.sqrt(spread))

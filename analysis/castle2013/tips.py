"""The supplement's methods: blunt and tapered tips in net assembly, with our own penalties."""

import math
from typing import Any

import numpy as np
import pandas as pd

from analysis.castle2013 import sites
from analysis.castle2013.plan import NEIGHBOURS, Castle2013
from analysis.tables import exact
from pyclathrin.measure.rates import ratio
from pyclathrin.measure.statistics import Estimate, mean_of_values
from pyclathrin.models.subunit.assembly import Assembly, Growth, grow
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

# The paper's changes of the longitudinal bond in kT, which equalise its growth rates.
SHIFTS = {"no penalty": 0.0, "two-neighbour penalty": -0.4, "both penalties": -1.0}
STRETCH = 3  # errors by which the penalties are raised, to see what one does to the growth


def make(plan: Castle2013) -> Result:
    on = [sites.Site(plan.tubulin_run(), neighbours=n).get("k_on") for n in NEIGHBOURS]
    one, two = (ratio(on[0], rate) for rate in on[1:])
    known = math.isfinite(one.value + two.value)
    none = exact(1)
    pairs = [(none, none), (none, two), (one, two)][: 3 if known else 1]
    penalties = dict(zip(SHIFTS, pairs, strict=False))

    figure = style.new_figure(9, 3.5)
    panels = figure.subplots(1, 3, sharey=True)
    additions = grow(plan.tip_seconds, 0).additions[-1]

    def grown(name: str, slows_loss: bool) -> tuple[list[Growth], pd.DataFrame]:
        model: dict[str, Any] = {"longitudinal": Assembly().longitudinal + SHIFTS[name]}
        values, errors = np.array(penalties[name]).T
        model |= {"penalties": tuple(values), "slows_loss": slows_loss, "k_on": Assembly().k_on}
        pilot = 1000 * list(SHIFTS).index(name)
        if pilot:
            # Every rate is proportional to k_on, so one run gives the value for equal addition.
            model["k_on"] *= additions / grow(plan.tip_seconds, pilot, **model).additions[-1]
        seeds = range(pilot + 1, pilot + 1 + plan.tip_runs)
        runs = [grow(plan.tip_seconds, seed, **model) for seed in seeds]
        kept = _kept(runs)
        if errors.any():
            # The penalties share k_on of a free site, so their errors are taken to add up.
            raised = model | {"penalties": tuple(values + STRETCH * errors)}
            others = [grow(plan.tip_seconds, seed, **raised) for seed in seeds[::2]]
            kept = kept.minus(Estimate(0, abs(_kept(others).value - kept.value) / STRETCH))
        speed = kept.times(additions / plan.tip_seconds)
        columns = {"condition": name, "slows_loss": slows_loss, "k_on": model["k_on"]}
        return runs, sites.rows("dimers_per_second", [speed], **columns)

    tables = []
    for axes, name in zip(panels, penalties, strict=False):
        runs, speed = grown(name, slows_loss=False)
        tables.append(speed)
        for (kind, shares), shift in zip(_shares(runs).items(), (-0.2, 0.2), strict=True):
            values, errors = np.array(shares).T
            axes.bar(
                np.add(NEIGHBOURS, shift),
                values,
                0.4,
                yerr=1.96 * errors,
                label=kind,
                color=style.PALETTE[shift > 0],
            )
            tables.append(
                sites.rows("share", shares, condition=name, tip=kind, neighbours=NEIGHBOURS)
            )
    if plan.tip_variant:
        tables += [grown(name, slows_loss=True)[1] for name in list(penalties)[1:]]
    for axes, name in zip(panels, SHIFTS, strict=True):
        axes.set(title=name, xlabel="lateral neighbours of a site", xticks=NEIGHBOURS)
    panels[0].set_ylabel("share of the protofilaments")
    panels[0].legend()

    tips = plan.tip_runs * (plan.tip_seconds - plan.tip_seconds // 2 + 1)
    used = (
        f"Our penalties, {one.value:.2g} and {two.value:.2g}," if known else "Penalties, if seen,"
    )
    return Result(
        figure,
        [],
        f"{tips} tips in each condition (the paper has 496); blunt and tapered are the tenths with "
        f"the least and most spread of lengths. {used} slow addition only; the rates "
        "include their errors, and the bars, 95% intervals across runs, do not. The lateral free "
        "energy, −5.7 kT, is inferred. "
        f"{sites.RECONSTRUCTED}",
        pd.concat(tables),
    )


def _kept(runs: list[Growth]) -> Estimate:
    """Return the net gain for each addition, which is free of the pilot run's chance."""
    return mean_of_values([run.lengths[-1].sum() / run.additions[-1] for run in runs])


def _shares(runs: list[Growth]) -> dict[str, list[Estimate]]:
    """Return the shares of sites with 0, 1 and 2 neighbours; at the seam a site may be split."""
    first = (len(runs[0].times) - 1) // 2
    spread = np.array([run.lengths[first:].std(axis=1) for run in runs])
    neighbours = np.array([run.neighbours[first:] for run in runs])
    shares = np.maximum(1 - np.abs(neighbours[..., None] - np.array(NEIGHBOURS)), 0).mean(axis=2)
    rank = spread.argsort(axis=None, kind="stable").argsort().reshape(spread.shape)
    tenth = max(round(spread.size / 10), 1)
    found = {}
    for kind, chosen in (("blunt", rank < tenth), ("tapered", rank >= spread.size - tenth)):
        mean = shares[chosen].mean(axis=0)
        by_run = ((shares - mean) * chosen[..., None]).sum(axis=1) * len(runs) / tenth
        found[kind] = [
            Estimate(m, mean_of_values(d).error) for m, d in zip(mean, by_run.T, strict=True)
        ]
    return found

"""What Figs. 6 and 9 share: coverages from runs, and how those were made."""

import numpy as np
import pandas as pd

from analysis.giani2017.plan import Giani2017, in_words
from pyclathrin.measure.statistics import Estimate, mean_of_series

WARM_UP = 0.25  # the share of a run in which the bare membrane fills


def warm_mean(series: pd.Series) -> Estimate:
    values = series.iloc[int(WARM_UP * len(series)) :]
    mean = mean_of_series(values)
    return mean if np.ptp(values) > 0 else Estimate(mean.value, np.nan)


def how_made(plan: Giani2017) -> str:
    text = (
        f"{plan.adsorption_nodes} frozen nodes for {plan.adsorption_steps * 2e-5:g} s a point "
        "(the paper has 2064 and 10 s), with " + in_words(plan.adsorption_rates) + "."
    )
    if plan.enrichment == 1:
        return text
    return (
        f"{text} The reservoirs are {plan.enrichment:g} times as rich and the clicks weaker by its "
        "logarithm, which leaves the theory as it is; strengths are shown as at the paper's "
        "concentrations."
    )

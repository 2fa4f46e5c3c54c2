"""Fig. S1 holds the steps against exact solutions, so all of it checks our code."""

import math

import pandas as pd

from analysis.castle2013.plan import Castle2013
from analysis.tables import estimates
from pyclathrin.measure.statistics import Estimate, mean_of_points
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import Claim, all_close_to, close_to, on_average_close_to

TOLERANCE, UNIT = 0.1, "times theory"
FREE = "case == 'free' and quantity == 'variance'"
HELD = "case in ['centred', 'displaced'] and quantity == 'variance'"
VARIABLE = "Free diffusion has that variance with the variable step too"
ON_AVERAGE = {
    "Free diffusion has the variance 2Dt": FREE,
    "A force gives the drift DFt": "case == 'driven' and quantity == 'mean'",
    "A force leaves the variance as it is": "case == 'driven' and quantity == 'variance'",
    "On a spring the variance reaches kT/k": f"{HELD} and time == 1",
    "On a spring the variance grows by Eq. S14": f"{HELD} and time < 1",
}


def judge(plan: Castle2013, table: pd.DataFrame) -> list[Claim]:
    def relative(query: str, steps: str = "gaussian") -> list[Estimate]:
        chosen = table[table["steps"] == steps].query(query)
        pairs = zip(estimates(chosen, "value", math.inf), chosen["theory"], strict=True)
        return [found.times(1 / theory) for found, theory in pairs]

    # A wrong rate of decay shows most at late times, which an average would drown.
    decay = relative("case == 'displaced' and quantity == 'mean'")
    gap = mean_of_points(relative(HELD)).minus(mean_of_points(relative(HELD, "uniform")))
    variable = relative(FREE, "variable")  # the first release had fixed steps only
    return checks(
        [
            *(
                on_average_close_to(text, relative(query), 1, TOLERANCE, UNIT)
                for text, query in ON_AVERAGE.items()
            ),
            *([on_average_close_to(VARIABLE, variable, 1, TOLERANCE, UNIT)] if variable else []),
            all_close_to(
                "On a spring the mean decays by Eq. S13, at every time", decay, 1, TOLERANCE, UNIT
            ),
            close_to("Gaussian and uniform steps agree", gap, 0, TOLERANCE, UNIT),
        ]
    )

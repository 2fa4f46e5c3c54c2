"""What the paper says of Fig. 3. The states of a ladder swap, so a whole ladder is one run."""

import pandas as pd

from analysis.matthews2013.assemblies import CLOSED, FROM_BARREL
from analysis.matthews2013.plan import Matthews2013
from analysis.tables import exact, padded
from pyclathrin.measure.statistics import Estimate, mean_of_runs
from pyclathrin.pipeline.caveats import at_smaller_scale, calibrated
from pyclathrin.pipeline.claims import Claim, all_close_to, positive_in_all, rising
from pyclathrin.pipeline.counts import Share, prevented

BLOCKS = 4  # whose scatter gives each error in the table
PAPER_REPLICAS = 24
NEARLY = 0.1  # how close to 0 or 1 an asphericity must be to count as "about" that
SIMILAR = 30.0  # in U_tt over eps_tt: a tenth of a barrel's
LOWEST, HIGHEST = slice(1), slice(-1, None)


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    table = padded(table, "repeat", fill=0)
    replicas, stiffnesses = table["eps_tt"].nunique(), list(table["leg_stiffness"].unique())
    from_barrel = table["protocol"] == FROM_BARREL.label
    gas, barrel = table[~from_barrel], table[from_barrel]

    def curve(rows: pd.DataFrame, name: str, states: slice) -> list[Estimate]:
        return [_mean(rows[rows["leg_stiffness"] == k], name, states) for k in stiffnesses]

    def gaps(states: slice) -> list[Estimate]:
        pairs = zip(curve(gas, "u_tt", states), curve(barrel, "u_tt", states), strict=True)
        return [from_gas.minus(prepared) for from_gas, prepared in pairs]

    bound = [energy.times(-1) for energy in curve(gas, "u_tt", slice(replicas // 2))]
    onset = rising(
        "Softer legs need a larger ε_tt to assemble: −U_tt over the lower half of the ladder grows "
        "with stiffness",
        bound,
    )
    at_the_low_end = [
        positive_in_all(
            "At the lowest ε_tt there is little assembly",
            f"Δ − {1 - NEARLY:g} > 0, from a random start",
            (own.minus(exact(1 - NEARLY)) for own in curve(gas, "asphericity", LOWEST)),
        ),
        all_close_to(
            "At the lowest ε_tt flexible legs reach the same U_tt from both starts",
            (gap for gap, k in zip(gaps(LOWEST), stiffnesses, strict=True) if k != "rigid"),
            0,
            SIMILAR,
            "ε_tt",
        ),
    ]
    # Another cage can only form where the barrel has first come apart.
    apart = barrel.groupby(["leg_stiffness", "repeat"]).filter(
        lambda own: own["barrel"].min() < 0.5
    )
    claims = [
        onset.part_of("M4", "onset"),
        *(
            (calibrated(claim) if plan.ladders.has_calibrated_box else claim).noting(
                "The onset moves with the box, which the paper does not give."
            )
            for claim in at_the_low_end
        ),
        positive_in_all(
            "At the highest ε_tt the largest cluster is nearly spherical",
            f"{NEARLY:g} − Δ > 0, from a random start",
            (exact(NEARLY).minus(own) for own in curve(gas, "asphericity", HIGHEST)),
        ),
        positive_in_all(
            "At the highest ε_tt a barrel start ends lower than a random one",
            "U_tt from a random start less that from a barrel > 0",
            gaps(HIGHEST),
        ),
        prevented(
            "From a barrel that comes apart, no other closed cage forms",
            _others(apart),
            _others(gas),
        ),
    ]
    return at_smaller_scale(claims, few_replicas(replicas))


def few_replicas(replicas: int) -> str | None:
    fewer = f"the ladders have {replicas} replicas, not the paper's {PAPER_REPLICAS}"
    return fewer if replicas < PAPER_REPLICAS else None


def _mean(rows: pd.DataFrame, name: str, states: slice) -> Estimate:
    """Average over some states, whose errors may be fully correlated, and then over the ladders."""
    chosen = (own.iloc[states] for _, own in rows.groupby(["protocol", "repeat"]))
    return mean_of_runs(
        [Estimate(own[name].mean(), own[f"{name}_error"].mean(), BLOCKS - 1) for own in chosen]
    )


def _others(rows: pd.DataFrame) -> Share:
    """Return the share of the ladders that ever held a closed cage besides the barrel."""
    ladders = rows.groupby(["leg_stiffness", "protocol", "repeat"])
    return Share.of(ladders[[name for name in CLOSED if name != "barrel"]].max().any(axis=1))

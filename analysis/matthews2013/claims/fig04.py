"""What the paper says of the cages that assemble freely.

Each run or whole ladder that closed a cage is one trial.
"""

import pandas as pd

from analysis.matthews2013.assemblies import USUAL_TRISKELIA, is_floppy
from analysis.matthews2013.claims.fig03 import few_replicas
from analysis.matthews2013.plan import CAGES, Matthews2013
from analysis.tables import padded, where
from pyclathrin.measure.statistics import UNKNOWN, Estimate, mean_of_values
from pyclathrin.pipeline.caveats import at_smaller_scale, needing
from pyclathrin.pipeline.claims import Claim, Kind, all_close_to, all_of, unless_refuted
from pyclathrin.pipeline.counts import Share, absent, occurs, prevented

RARE = 0.1  # the paper gives no shares, but saw each of its four cages in a few dozen runs
CENSUS_RUNS, STIFFNESSES = 300, 4  # about a hundred of them close a cage
SAME_SHARE = 0.3


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    census = padded(padded(table, "triskelia", fill=USUAL_TRISKELIA), "fullerene", fill=True)
    if "run" not in census:  # the first release did not say which run closed a cage
        census = census.loc[census.index.repeat(census["count"])]
        census = census.assign(run=range(len(census)))
    floppy = census["leg_stiffness"].map(is_floppy).astype(bool)
    usual, sixty = (where(census[~floppy], triskelia=n) for n in (USUAL_TRISKELIA, 60))
    knobs = [spec.knobs for spec in plan.runs_from_gas if "n" not in spec.knobs]
    stiff = [own["leg_stiffness"] for own in knobs if not is_floppy(own["leg_stiffness"])]

    def share(rows: pd.DataFrame, among: pd.DataFrame = usual) -> Share:
        return Share(rows["run"].nunique(), among["run"].nunique())

    def forms(name: str) -> Claim:
        """If no run has closed any cage, all of them count against it."""
        found = Share(0, len(stiff)) if usual.empty else share(where(usual, cage=name))
        return occurs(f"A {name} assembles freely", found, RARE).part_of("M1", name)

    seen = [forms(name) for name in (*CAGES[:3], "32-cage")]
    unnamed = share(usual[~usual["cage"].isin([*CAGES, "32-cage"])])
    odd = share(usual[~usual["fullerene"].astype(bool)])
    icosahedra = share(where(sixty, cage=CAGES[3]), sixty)
    others = [
        _most_often(usual, seen[0]).part_of("M2", "most often"),
        absent("The truncated icosahedron does not assemble freely", icosahedra, RARE).part_of(
            "M2", "no icosahedron"
        ),
        absent("Unnamed cages have 32 triskelia, and no other size", unnamed, RARE),
        needing(
            table, "fullerene", absent("Closed cages have only pentagons and hexagons", odd, RARE)
        ),
        prevented(
            "Very floppy legs close no cage",
            Share(census.loc[floppy, "run"].nunique(), len(knobs) - len(stiff)),
            Share(min(usual["run"].nunique(), len(stiff)), len(stiff)),
        ),
        needing(table, "pairing", _same_for_any_pairing(padded(usual, "pairing"))),
    ]
    is_small = len(stiff) < CENSUS_RUNS or len(set(stiff)) < STIFFNESSES
    unlike = few_replicas(len(plan.ladders.eps_tt)) or (
        f"the census has only {len(stiff)} runs of {len(set(stiff))} stiffnesses" * is_small
    )
    fewer_chances = "fewer runs give fewer chances to close a cage"
    return [
        *at_smaller_scale(seen, unlike, hit_stands=fewer_chances),
        *at_smaller_scale(others, unlike),
    ]


def _same_for_any_pairing(census: pd.DataFrame) -> Claim:
    """Ladders have no `pairing` in the table, and are left out."""
    groups = [rows["cage"] for _, rows in census.groupby("pairing")]

    def change(name: str) -> Estimate:
        if len(groups) < 2:
            return UNKNOWN
        return mean_of_values(groups[-1] == name, 1).minus(mean_of_values(groups[0] == name, 1))

    text = "The share of each named cage does not depend on how often new clusters start"
    return all_close_to(text, map(change, CAGES[:3]), 0, SAME_SHARE).counted_as(Kind.OURS)


def _most_often(census: pd.DataFrame, forms: Claim) -> Claim:
    """A run that closed both of two cages does not tell which is the more common."""
    runs = {name: set(rows["run"]) for name, rows in census.groupby("cage")}
    ours = runs.get("mini-coat", set())
    rivals = [own for name, own in runs.items() if name != "mini-coat"] or [set()]
    leads = all_of(
        Share(len(ours - own), len(ours ^ own)).above(0.5, len(rivals)) for own in rivals
    )
    ranked = sorted(runs, key=lambda name: -len(runs[name]))
    return Claim(
        "The mini-coat is the cage that forms most often",
        "in more runs than any other, by a sign test",
        ", ".join(f"{len(runs[name])} × {name}" for name in ranked) or "none",
        "",
        unless_refuted(leads, forms.verdict),
    ).leaning_against(len(ours) < max(map(len, rivals)))

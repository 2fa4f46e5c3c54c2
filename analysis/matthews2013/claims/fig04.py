"""What the paper says of the cages that assemble freely. Each run or whole ladder is one trial."""

import pandas as pd

from analysis.matthews2013.assemblies import USUAL_TRISKELIA
from analysis.matthews2013.claims.fig03 import few_replicas
from analysis.matthews2013.plan import CAGES, Matthews2013
from analysis.tables import padded, where
from pyclathrin.pipeline.caveats import at_smaller_scale, needing
from pyclathrin.pipeline.claims import Claim, all_of, given, holds, unless_refuted
from pyclathrin.pipeline.counts import Share, absent, occurs

RARE = 0.1  # the paper gives no shares, but saw each of its four cages in a few dozen runs
LONG_RUN = 30_000  # sweeps; the paper gives no length


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    census = padded(padded(table, "triskelia", fill=USUAL_TRISKELIA), "fullerene", fill=True)
    if "run" not in census:  # the first release did not say which run closed a cage
        census = census.loc[census.index.repeat(census["count"])]
        census = census.assign(run=range(len(census)))
    usual, sixty = (where(census, triskelia=n) for n in (USUAL_TRISKELIA, 60))
    sizes = [spec.knobs.get("n", USUAL_TRISKELIA) for spec in plan.runs_from_gas]

    def share(rows: pd.DataFrame, triskelia: int = USUAL_TRISKELIA) -> Share:
        trials = sizes.count(triskelia)
        return Share(min(rows["run"].nunique(), trials), trials)

    def never(text: str, found: Share) -> Claim:
        return given(holds(not census.empty), absent(text, found, RARE))

    seen = [
        occurs(f"A {name} assembles freely", share(where(usual, cage=name)), RARE).part_of(
            "M1", name
        )
        for name in (*CAGES[:3], "32-cage")
    ]
    unnamed = share(usual[~usual["cage"].isin([*CAGES, "32-cage"])])
    odd = share(usual[~usual["fullerene"].astype(bool)])
    icosahedra = share(where(sixty, cage=CAGES[3]), 60)
    others = [
        _most_often(usual, seen[0]).part_of("M2", "most often"),
        never("The truncated icosahedron does not assemble freely", icosahedra).part_of(
            "M2", "no icosahedron"
        ),
        never("Unnamed cages have 32 triskelia, and no other size", unnamed),
        needing(table, "fullerene", never("Closed cages have only pentagons and hexagons", odd)),
    ]
    shortest = min([plan.ladders.steps, *(own.steps for own in plan.growth)])
    unlike = few_replicas(len(plan.ladders.eps_tt)) or (
        f"some runs have only {shortest} sweeps" if shortest < LONG_RUN else None
    )
    fewer_chances = "fewer replicas and sweeps give fewer chances to close a cage"
    return [
        *at_smaller_scale(seen, unlike, hit_stands=fewer_chances),
        *at_smaller_scale(others, unlike),
    ]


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

"""What the paper says of the cages that assemble freely. Each closed cage is one trial."""

import pandas as pd

from analysis.matthews2013.assemblies import USUAL_TRISKELIA
from analysis.matthews2013.plan import CAGES, Matthews2013
from analysis.tables import padded, where
from pyclathrin.pipeline.caveats import needing
from pyclathrin.pipeline.claims import Claim, all_of, untested
from pyclathrin.pipeline.counts import Share, absent, occurs

RARE = 0.1  # the paper gives no shares, but saw each of its four cages in a few dozen runs


def judge(plan: Matthews2013, table: pd.DataFrame) -> list[Claim]:
    census = padded(padded(table, "triskelia", fill=USUAL_TRISKELIA), "fullerene", fill=True)
    usual, sixty = (where(census, triskelia=n) for n in (USUAL_TRISKELIA, 60))

    def share(rows: pd.DataFrame, chosen: pd.Series) -> Share:
        return Share(int(rows.loc[chosen, "count"].sum()), int(rows["count"].sum()))

    seen = (
        occurs(f"A {name} assembles freely", share(usual, usual["cage"] == name), RARE).part_of(
            "M1", name
        )
        for name in (*CAGES[:3], "32-cage")
    )
    unnamed = ~usual["cage"].isin([*CAGES, "32-cage"])
    odd = share(usual, ~usual["fullerene"].astype(bool))
    text = "The truncated icosahedron does not assemble freely"
    icosahedron = absent(text, share(sixty, sixty["cage"] == CAGES[3]), RARE)
    if sixty.empty:
        icosahedron = untested(text, icosahedron.expected, "no run of 60 triskelia closed a cage")
    return [
        *seen,
        _most_often(usual.groupby("cage")["count"].sum()).part_of("M2", "most often"),
        icosahedron.part_of("M2", "no icosahedron"),
        absent("Unnamed cages have 32 triskelia, and no other size", share(usual, unnamed), RARE),
        needing(
            table, "fullerene", absent("Closed cages have only pentagons and hexagons", odd, RARE)
        ),
    ]


def _most_often(counts: pd.Series) -> Claim:
    ours, rivals = counts.get("mini-coat", 0), counts.drop("mini-coat", errors="ignore").tolist()
    ranked = counts.sort_values(ascending=False, kind="stable")
    return Claim(
        "The mini-coat is the cage that forms most often",
        "more than any other, by a binomial test",
        ", ".join(f"{count} × {name}" for name, count in ranked.items()) or "none",
        "",
        all_of(Share(ours, ours + n).above(0.5, max(len(rivals), 1)) for n in rivals or [0]),
    ).leaning_against(ours < max(rivals, default=0))

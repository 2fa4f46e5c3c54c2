"""What the paper says of cages that assemble in bulk."""

import pandas as pd

from analysis.giani2017.plan import Giani2017
from analysis.tables import padded
from pyclathrin.measure.statistics import mean_of_values
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim, close_to, untested
from pyclathrin.pipeline.counts import Share, more_often, occurs

PAPER_SIZE, SIZE_TOLERANCE = 60, 12  # "about 60"
SHELL = 30  # triskelia: half a cage
SECOND = 1_000_000  # steps; the paper gives no length for these runs, but 1 s for all others


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    if "cage_size" not in table:  # the first release followed only the largest cluster
        table = table.assign(cage_size=table["size"].where(table["closed"]))
    table = padded(table, "beta1")
    driven, table = table[table["beta1"].notna()], table[table["beta1"].isna()]
    runs = [
        run["cage_size"].dropna() for _, run in padded(table, "repeat", fill=0).groupby("repeat")
    ]
    sizes = [run.iloc[-1] for run in runs if len(run)]
    closes = occurs("Free triskelia assemble into a closed cage", Share(len(sizes), len(runs)), 0.5)
    fed = "clathrin_concentration" in plan.solution_knobs
    starved = None if fed else "no reservoir feeds the shells"
    (closes,) = at_smaller_scale(
        [closes],
        starved or ("the runs last under 1 s" if plan.solution_steps < SECOND else None),
        hit_stands="a lack of triskelia or of time only hinders a cage from closing",
    )
    text = "A cage has about 60 triskelia"
    size = (
        close_to(text, mean_of_values(sizes, step=2), PAPER_SIZE, SIZE_TOLERANCE)
        if sizes
        else untested(text, f"{PAPER_SIZE} ± {SIZE_TOLERANCE}", "no cage closed")
    )
    return [
        closes.part_of("G5", "cage"),
        *at_smaller_scale([size.part_of("G5", "size")], starved),
        *(_by_adaptors(driven) if len(driven) else []),
    ]


def _by_adaptors(table: pd.DataFrame) -> list[Claim]:
    largest = table.groupby(["beta1", "repeat"])["size"].max()
    active, locked = (Share.of(largest[beta1] >= SHELL) for beta1 in ("free", "locked"))
    cages = table[table["beta1"] == "free"].groupby("repeat")["cage_size"].count()
    closed = Share.of(cages[largest["free"] >= SHELL])
    return [
        more_often(f"AP2 with an active β1 gathers shells of {SHELL} in bulk", active, locked),
        occurs("Such a shell closes into a cage", closed, 0.5),
    ]

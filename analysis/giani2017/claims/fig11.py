"""What the paper says of a growing pit. The table follows the largest tethered coat of each run.

Faster moves keep detailed balance, so they change the times and not what is favoured.
"""

from collections.abc import Iterator
from itertools import chain

import pandas as pd

from analysis.giani2017.claims.shortfalls import (
    SEED,
    at_own_clicks,
    brief,
    crowded,
    crowding,
    short,
    small_seed,
    unlike_seed,
)
from analysis.giani2017.coats import late, late_mean
from analysis.giani2017.plan import STIFF, Giani2017
from pyclathrin.measure.statistics import mean_of_runs, mean_of_values
from pyclathrin.pipeline.caveats import at_smaller_scale
from pyclathrin.pipeline.claims import Claim, Kind, close_to, positive_in_all, untested
from pyclathrin.pipeline.counts import Share, always, mostly, occurs, prevented

Runs = list[pd.DataFrame]

STIFFEST_THAT_BENDS = 30.0  # k_kappa, in the paper
PIT_RINGS = 5  # as many as the coat that the paper calls a pit, and takes as its seed
HEXAGONS, ABOUT = 7, 3


def judge(plan: Giani2017, table: pd.DataFrame) -> list[Claim]:
    table = table.assign(rings=table["pentagons"] + table["hexagons"])

    def runs(rows: pd.Series) -> Runs:
        return [run for _, run in table[rows].groupby("run", sort=False)]

    free, weak, stiff = (runs(table["run"].str.startswith(n)) for n in ("free", "weak", "stiff"))
    k_kappa = table["run"].str.extract(r"^patch, k_κ = ([\d.]+)")[0].astype(float)
    patches = {k: runs(k_kappa == k) for k in k_kappa.dropna().unique()}
    grown = [
        *_growth(plan, free),
        _rings(plan, free),
        *at_smaller_scale(_ring_order(free), crowded(plan)),
        *_hindered(plan, free, weak, stiff),
    ]
    held = list(_patches(plan, patches))
    return [
        *_in_time(plan, runs(table["run"].str.startswith("kinetic"))),
        *at_own_clicks(plan, "wild type", grown),
        *(at_own_clicks(plan, "wild type", held) if plan.patch == "seed" else held),
    ]


def _pits(runs: Runs) -> Share:
    return Share.of(((run["size"] >= SEED) & (run["rings"] >= PIT_RINGS)).any() for run in runs)


def _in_time(plan: Giani2017, kinetic: Runs) -> list[Claim]:
    text = f"With the paper's numbers, clicks and rates, a pit of {SEED} grows within 1 s"
    found = [occurs(text, _pits(kinetic), 0.5).part_of("G4", "pit")] if kinetic else []
    return at_smaller_scale(found, short(plan.kinetic_steps))


def _growth(plan: Giani2017, free: Runs) -> list[Claim]:
    pit = occurs(f"Free triskelia grow a coat of {SEED} with {PIT_RINGS} rings", _pits(free), 0.5)
    inward = positive_in_all(
        "A coat that grew from free triskelia bends the membrane inward",
        "depth > 0 σ",
        [mean_of_values([late(run)["depth"].mean() for run in free])],
    )
    return at_smaller_scale(
        at_smaller_scale([pit.part_of("G4", "pit"), inward.part_of("G4", "inward")], crowded(plan)),
        brief(plan, plan.pit_steps),
        hit_stands="a short run has less time to grow a coat",
    )


def _rings(plan: Giani2017, free: Runs) -> Claim:
    found = Share.of(run["rings"].any() for run in free)
    return at_smaller_scale(
        [occurs("Free triskelia close a ring on the membrane", found, 0.5).part_of("G5", "rings")],
        crowded(plan) or brief(plan, plan.pit_steps),
        hit_stands="" if crowded(plan) else "a short run has less time to close a ring",
    )[0]


def _ring_order(free: Runs) -> list[Claim]:
    """A run whose first frame with a ring has both kinds does not show which came first."""
    firsts = [run[run["rings"] > 0].iloc[0] for run in free if run["rings"].any()]
    clear = [first for first in firsts if not (first["pentagons"] and first["hexagons"])]
    before = []
    for run in free:
        if run["pentagons"].any():
            before.append(run.loc[run["pentagons"] > 0, "hexagons"].iloc[0])
        elif run["hexagons"].max() > HEXAGONS + ABOUT:  # too many already, whatever comes
            before.append(run["hexagons"].max())
    text = "About seven hexagons close before the first pentagon"
    seven = close_to(text, mean_of_values(before, step=1), HEXAGONS, ABOUT)
    if not before:
        seven = untested(text, seven.expected, "no pentagon closed")
    return [
        always("The first ring is a hexagon", Share.of(f["hexagons"] for f in clear)).part_of(
            "G5", "hexagon first"
        ),
        seven.part_of("G5", "seven"),
    ]


def _hindered(plan: Giani2017, free: Runs, weak: Runs, stiff: Runs) -> list[Claim]:
    def with_rings(runs: Runs, least: int) -> Share:
        return Share.of(run["rings"].max() >= least for run in runs)

    stops = prevented(
        f"At k_κ = {STIFF:g} no coat grows beyond one ring",
        with_rings(stiff, 2),
        with_rings(free, 2),
    )
    # The paper has weak clicks only at the concentration of its reservoir, in Fig. 10.
    denser = f", with {crowding(plan):.0f} times the reservoir's clathrin" * (crowding(plan) > 1)
    weak_clicks = prevented(
        f"No ring closes at weak clicks{denser}",
        with_rings(weak, 1),
        with_rings(free, 1),
    )
    return at_smaller_scale(
        [stops.part_of("G6", "growth stops"), weak_clicks.counted_as(Kind.OURS)],
        crowded(plan) or brief(plan, min(plan.pit_steps, plan.mutant_steps)),
    )


def _patches(plan: Giani2017, patches: dict[float, Runs]) -> Iterator[Claim]:
    def came_off(run: pd.DataFrame) -> bool:
        return bool(late(run)["tethers"].mean() < run["tethers"].iloc[0] / 2)

    soft = {k: runs for k, runs in patches.items() if k <= STIFFEST_THAT_BENDS}
    stiff = [run for k, runs in patches.items() if k not in soft for run in runs]
    stays = mostly(
        "Up to k_κ = 30 a prepared coat keeps half of its tethers",
        Share.of(not came_off(run) for run in chain(*soft.values())),
    )
    comes_off = mostly(
        "Above k_κ = 30 the membrane comes off it: half of the tethers are lost",
        Share.of(map(came_off, stiff)),
    )
    starts = [run.iloc[0] for run in chain(*patches.values())]
    seed = unlike_seed((own["tethers"] for own in starts), (own["depth"] for own in starts))
    yield from at_smaller_scale(
        [stays.part_of("G6", "stays"), comes_off.part_of("G6", "comes off")],
        small_seed(plan.cap_size) or seed or brief(plan, plan.cap_steps),
    )
    for k, runs in soft.items():
        yield positive_in_all(
            f"A prepared patch bends the membrane inward at k_κ = {k:g}",
            "depth > 0 σ",
            [mean_of_runs([late_mean(run, "depth") for run in runs])],
        ).counted_as(Kind.OURS)

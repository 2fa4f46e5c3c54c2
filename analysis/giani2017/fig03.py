"""Fig. 3: a bond flip, and what the paper says that flips do."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from analysis import sheets
from analysis.giani2017.plan import Giani2017
from pyclathrin import Run, load
from pyclathrin.measure.membranes import centred
from pyclathrin.measure.statistics import Estimate, mean_of_series
from pyclathrin.pipeline.caveats import at_smaller_scale, checks
from pyclathrin.pipeline.claims import (
    Claim,
    all_of,
    given,
    holds,
    positive,
    untested,
    within,
)
from pyclathrin.pipeline.counts import Share, absent
from pyclathrin.pipeline.result import Result
from pyclathrin.surface import Surface
from pyclathrin.system import Frame
from pyclathrin.view import style
from pyclathrin.view.snapshot import pictures

COLLAPSED = 0.2  # what may be left of the dome's first height, above a flat sheet's roughness
FEW_BONDS = 0.01  # a sheet in which fewer flip keeps its lattice
LONG_RUN = 2_000_000  # steps; the paper gives no time for the collapse


def make(plan: Giani2017) -> Result:
    runs = {name: load(spec.folder) for name, spec in plan.fluidity_runs().items()}
    figure = style.new_figure(9.5, 3.3)
    before, after, picture, decay = figure.subplots(1, 4, width_ratios=[1, 1, 1.2, 1.6])
    _draw_flip(before, after, runs["stiff"].frames[0].surface)
    picture.imshow(next(pictures([runs["dome"].frames[0]], plan.pixels, samples=16)))
    picture.set_title("(c)")
    picture.set_axis_off()
    heights = {name: runs[name].measure(height) for name in ("dome", "dome without flips")}
    for (name, table), line in zip(heights.items(), ("-", ".:"), strict=True):
        decay.plot(table["time"], table["height"], line, label=name)
    flat = mean_of_series(
        sheets.warm(load(plan.tensionless_run().folder).measure(height))["height"]
    )
    decay.axhline(flat.value, color="black", linestyle="--", label="started flat")
    decay.set(
        title="(d)",
        xlabel=r"time ($\sigma\sqrt{m/k_BT}$)",
        ylabel="highest less lowest node (σ)",
        ylim=0,
    )
    decay.legend()
    collapse = at_smaller_scale(
        [_collapse(heights, flat)],
        "the run is short" if plan.dome_steps < LONG_RUN else None,
        hit_stands="a short run has less time to flatten a dome",
    )
    claims = [*collapse, _stiff(runs["stiff"], runs["dome"])]
    return Result(
        figure,
        [*at_smaller_scale(claims, plan.small_sheet), *checks([_counts(runs["dome"])])],
        "(a), (b): one flip on the starting lattice. (c), (d) are not in the paper: a prepared "
        f"dome on {plan.nodes} nodes under the barostat. The dynamics are Langevin's with unit "
        "mass, not Brownian, so times are not the paper's.",
        pd.concat(heights, names=["run"]).reset_index(level=0),
    )


def height(frame: Frame) -> float:
    return float(np.ptp(centred(frame)[:, 2]))


def _draw_flip(before: Axes, after: Axes, lattice: Surface) -> None:
    places = lattice.vertices[:, :2]
    centre = places.mean(axis=0)
    near = np.linalg.norm(places[lattice.edges] - centre, axis=2).max(axis=1)
    old = near.argmin()
    corners = lattice.triangles[lattice.edge_sides[old] // 3]
    new = np.setdiff1d(corners, lattice.edges[old])
    others = lattice.edges[(near < 1.3) & (np.arange(len(near)) != old)]
    for axes, letter, bond in ((before, "a", lattice.edges[old]), (after, "b", new)):
        axes.add_collection(LineCollection(list(places[others]), colors=style.GREY))
        axes.plot(*places[bond].T, color=style.GREEN, linewidth=3)
        axes.plot(*places[np.unique(others)].T, "o", color=style.BLUE)
        axes.set(title=f"({letter})", aspect="equal")
        axes.set_axis_off()


def _counts(run: Run) -> Claim:
    claim, expected = "Flips conserve bonds and triangles, and leave five bonds a node", "3N, 2N, 5"
    first, last = run.frames[0].surface, run.frames[-1].surface
    if np.array_equal(first.edges, last.edges):
        return untested(claim, expected, "no bond was flipped")
    n, fewest = len(last.vertices), last.degrees.min()
    found = f"{len(last.edges) / n:g}N, {len(last.triangles) / n:g}N, {fewest}"
    kept = (len(last.edges), len(last.triangles)) == (3 * n, 2 * n)
    return Claim(claim, expected, found, "", holds(kept and fewest >= min(5, first.degrees.min())))


def _collapse(heights: dict[str, pd.DataFrame], flat: Estimate) -> Claim:
    fluid, solid = (mean_of_series(sheets.warm(table)["height"]) for table in heights.values())
    tolerance = COLLAPSED * heights["dome"]["height"][0]
    return Claim.of(
        "A dome collapses by flips: its height over a flat sheet's",
        f"0 ± {tolerance:.2g} σ, and lower than without flips",
        fluid.minus(flat),
        all_of([within(fluid.minus(flat), 0, tolerance), positive(solid.minus(fluid))]),
    )


def _stiff(stiff: Run, soft: Run) -> Claim:
    text = "At K_A = 250 mJ/m² no flip is accepted: the bonds that flipped"
    return given(holds(_flipped(soft).events > 0), absent(text, _flipped(stiff), FEW_BONDS))


def _flipped(run: Run) -> Share:
    """Tries on one bond are not independent, so each bond of the start is one trial."""
    first, last = ({*map(frozenset, run.frames[k].surface.edges.tolist())} for k in (0, -1))
    accepted = run.thermo["flip_acceptance"].max() > 0  # it may have flipped back
    return Share(max(len(first - last), int(accepted)), len(first))

"""Fig. 2: a cage that assembles in bulk, and the segments along an edge."""

from itertools import chain

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from analysis.giani2017.coats import show
from analysis.giani2017.plan import CAGE_EPS, DRIVEN, Giani2017
from pyclathrin import System, load
from pyclathrin.core.arrays import Floats, unit_rows
from pyclathrin.measure import cages, pits
from pyclathrin.models import segmented
from pyclathrin.models.segmented.geometry import LINK_RANGE, in_lab
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.pictures import pictures
from pyclathrin.view.raytrace import Camera, Image, Scene

PROXIMAL, DISTAL = "#D9A441", "#0072B2"
SMALLEST_CAGE = 20  # triskelia
DRIVEN_CAPTION = (
    " (e, f) {} runs of the Monte Carlo sampler have {triskelia} triskelia at 0.001/σ³ and ε = "
    "{eps:g}, among AP2 whose β1 is always active, with ε_CA = {eps_ca:g}; as many controls lock "
    "β1."
)


def make(plan: Giani2017) -> Result:
    runs = [load(spec.folder) for spec in plan.solution_runs()]
    tables = [run.measure(_largest).assign(repeat=repeat) for repeat, run in enumerate(runs)]
    # The first run whose largest cluster has closed, or else the first.
    shown_run = int(np.argmax([table["closed"].iloc[-1] for table in tables]))
    table, last = tables[shown_run], runs[shown_run].frame(-1)

    figure = style.new_figure(10.0, 6.2)
    top, bottom = figure.subfigures(2, 1, squeeze=False).flat
    cage_axes, edge_axes, section = top.subplots(1, 3, width_ratios=[1, 1, 0.7])
    growth, census_axes, driven_axes = bottom.subplots(1, 3)
    show(cage_axes, _picture(plan, last), "(a) The largest cluster")
    cage = segmented.cage()
    ends = _segments(cage)
    show(edge_axes, _near_an_edge(ends, plan.pixels), "(b) Proximal (gold) and distal segments")
    _draw_cross_section(section, cage, along_edges(cage)[0])
    for column, colour, line in (
        ("size", style.GREY, "-"),
        ("hexagons", style.BLUE, "--"),
        ("pentagons", style.RED, ":"),
    ):
        growth.plot(1e3 * table["time"], table[column], line, color=colour, label=column)
    growth.set(xlabel="time (ms)", ylabel="in the largest cluster", title="(d) Assembly")
    growth.legend()

    driven = _driven(plan, driven_axes)
    ends_by_kind = {
        "reservoir": _cage_sizes(tables),
        "AP2": _cage_sizes(driven.get("free", [])),
    }
    _draw_census(census_axes, ends_by_kind)
    sizes = [f"{size:g}" for size in sorted(_cage_sizes(tables))]
    census = (
        f"A cage closed in {len(sizes)} of {len(runs)}, with {', '.join(sizes)} triskelia. "
        if sizes
        else "No cage closed. "
    )
    fed = plan.solution_knobs.get("clathrin_concentration")
    supply = f"with a reservoir at {fed:g}/σ³" if fed else "at 0.033/σ³"
    return Result(
        figure,
        [],
        f"Runs of {plan.solution_triskelia} free triskelia {supply} and ε = "
        f"{CAGE_EPS:g} kT; the reservoir of the other figures has 0.001 and 6. {census}"
        f"(a, d) Run {shown_run + 1}. "
        "(b, c) An edge of a built truncated icosahedron; its segments overlap, and are drawn "
        "apart. A dot points at the reader, a cross away, and an arrow along the polarity."
        + DRIVEN_CAPTION.format(plan.driven_repeats, **DRIVEN)
        * bool(driven),
        pd.concat([*tables, *chain(*driven.values())]),
    )


def _picture(plan: Giani2017, frame: System) -> Image:
    shown = np.isin(frame.molecules, list(cages.clusters(frame)[0]))
    return next(pictures([frame], pixels=plan.pixels, select=lambda _: shown, free="shown"))


def _driven(plan: Giani2017, axes: Axes) -> dict[str, list[pd.DataFrame]]:
    """Draw the largest cluster of a run with an active β1, and return the tables of all runs."""
    specs = plan.driven_runs()
    tables = {
        beta1: [
            load(run.folder).measure(_largest).assign(repeat=run.repeat, beta1=beta1)
            for run in runs
        ]
        for beta1, runs in specs.items()
    }
    axes.set_axis_off()
    if tables:
        shown = specs["free"][int(np.argmax([own["size"].iloc[-1] for own in tables["free"]]))]
        show(axes, _picture(plan, load(shown.folder).frame()), "(f) The largest that AP2 gathers")
    return tables


def _cage_sizes(tables: list[pd.DataFrame]) -> list[float]:
    return [own["cage_size"].dropna().iloc[-1] for own in tables if own["cage_size"].any()]


def _draw_census(axes: Axes, sizes: dict[str, list[float]]) -> None:
    for row, own in enumerate(sizes.values()):
        stacked = pd.Series(own, dtype=float).groupby(own).cumcount()
        axes.plot(own, row + 0.1 * stacked, "os"[row], mfc="none")
    axes.axvline(60, color=style.GREY, ls=":", lw=0.8)
    axes.set_yticks(range(len(sizes)), list(sizes), rotation=90, va="center")
    axes.set(xlabel="triskelia", ylim=(-0.6, 1.6), title="(e) Closed cages")


def along_edges(cage: System) -> NDArray[np.bool_]:
    """Return for the edge of each proximal segment which segments lie along it: (3N, N, 6)."""
    middles = _segments(cage).mean(axis=2)
    distances = cdist(middles[:, :3].reshape(-1, 3), middles.reshape(-1, 3))
    return np.asarray(distances < LINK_RANGE).reshape(-1, len(middles), 6)


def _largest(frame: System) -> dict[str, float]:
    cluster, *others = cages.clusters(frame)
    large = [own for own in (cluster, *others) if len(own) >= SMALLEST_CAGE]
    closed = [len(own) for own in large if cages.classify(own).closed]
    sizes = [len(ring) for ring in pits.rings(cluster)]
    return {
        "size": len(cluster),
        "pentagons": sizes.count(5),
        "hexagons": sizes.count(6),
        "closed": cages.classify(cluster).closed,
        "cage_size": float(np.mean(closed)) if closed else np.nan,  # of all closed cages
    }


def _segments(cage: System) -> Floats:
    """Return the two ends of each proximal and then each distal segment: (N, 6, 2, 3)."""
    sites = cage.unwrapped[:, None] + in_lab(segmented.Proteins().shape.sites, cage.quaternions)
    return sites[:, [[0, 1], [0, 2], [0, 3], [1, 4], [2, 5], [3, 6]]]


def _near_an_edge(ends: Floats, pixels: int) -> Image:
    centre, middle, scene = ends[:, 0, 0].mean(axis=0), ends[0, 0].mean(axis=0), Scene()
    for own in ends:
        for number, (start, end) in enumerate(own):
            if np.linalg.norm((start + end) / 2 - middle) < 1.1:
                # They overlap, so each is drawn a little to its right, and distal ones further in.
                outward = (start - centre) / np.linalg.norm(start - centre)
                aside = 0.07 * np.cross(end - start, outward) * (1 if number < 3 else 2.4)
                colour = PROXIMAL if number < 3 else DISTAL
                scene.stick(start + aside, end + aside, 0.045, colour)
                scene.ball(end + aside, 0.07, colour)
    return scene.render(
        Camera.fitting(middle[None], 1.4, middle - centre, (0.3, 0.5, 1)), pixels, 16
    )


def _draw_cross_section(axes: Axes, cage: System, in_edge: NDArray[np.bool_]) -> None:
    """Look along the first edge, with the outside of the cage above."""
    shape, ends = segmented.Proteins().shape, _segments(cage)
    body = np.vstack([shape.proximal_polarities, shape.distal_polarities])
    polarities = in_lab(body, cage.quaternions)
    outward = ends[0, 0].mean(axis=0) - ends[:, 0, 0].mean(axis=0)
    towards, up = unit_rows("directions", [ends[0, 0, 1] - ends[0, 0, 0], outward], 3)
    plane = np.array([np.cross(up, towards), up])
    for molecule, number in np.argwhere(in_edge):
        start, end = ends[molecule, number]
        facing = np.sign((end - start) @ towards)
        place = np.array([-facing, 0.7 if number < 3 else -0.7])
        axes.add_patch(Circle(tuple(place), 0.42, fc=PROXIMAL if number < 3 else DISTAL))
        axes.plot(*place, "o" if facing > 0 else "x", color="k" if number < 3 else "w", ms=7, mew=2)
        polarity = plane @ polarities[molecule, number]
        axes.arrow(*place + 0.42 * polarity, *0.3 * polarity, width=0.04, color="k", lw=0)
    for height, side in ((1.5, "outside"), (-1.5, "inside")):
        axes.text(0, height, side, ha="center", va="center")
    axes.set(title="(c) Across an edge", aspect="equal", xlim=(-1.6, 1.6), ylim=(-2.2, 2.2))
    axes.set_anchor("N")
    axes.set_axis_off()

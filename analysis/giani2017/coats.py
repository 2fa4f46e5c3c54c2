"""What Figs. 10 to 13 measure on runs with a membrane, and how they show them."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from analysis.giani2017.plan import STRONG, Giani2017, in_words
from pyclathrin import Run, System, load
from pyclathrin.measure import pits
from pyclathrin.measure.statistics import Estimate, mean_of_series, mean_of_values
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.view.pictures import cropped
from pyclathrin.view.pictures import pictures as rendered
from pyclathrin.view.raytrace import Image

FROM_INSIDE, FROM_THE_SIDE = (0.25, -0.75, 1.0), (0.0, -1.0, 0.12)
NEAR = 4.5  # molecules further from the membrane are left out of pictures
SMALLEST_COAT = 4  # triskelia
PAPER_STEPS = 5_000_000  # a second


@cache
def _run(folder: Path) -> Run:
    return load(folder)


def run_of(spec: RunSpec) -> Run:
    return _run(spec.folder)


@cache
def _history(folder: Path) -> pd.DataFrame:
    return _run(folder).measure(pits.coats).reindex(columns=["frame", "time", *pits.Coat._fields])


def all_coats(spec: RunSpec) -> pd.DataFrame:
    """Return a row for each tethered cluster in each frame."""
    return _history(spec.folder)


def largest(spec: RunSpec) -> pd.DataFrame:
    """Return a row for each frame, of its largest tethered cluster."""
    run = run_of(spec)
    table = all_coats(spec).drop_duplicates("frame").set_index("frame")
    table = table.reindex(range(len(run.frames))).astype(float)
    table["time"] = np.linspace(0, run.thermo["time"].iloc[-1], len(table))
    return table.fillna({"size": 0, "pentagons": 0, "hexagons": 0, "tethers": 0})


def late(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["time"] > table["time"].max() / 2]


def late_mean(table: pd.DataFrame, column: str) -> Estimate:
    """Over the second half. If that is too short for blocking, it counts as a single sample."""
    values = late(table)[column].dropna()
    if len(values) < 10:
        return Estimate(float(values.mean()) if len(values) else np.nan, np.nan)
    mean = mean_of_series(values)
    return mean if np.isfinite(mean.error) else Estimate(mean.value, float(values.std()), 1)


def late_depth(specs: Sequence[RunSpec]) -> Estimate:
    """Under the largest coat of each run. Coats keep growing, so each run is one sample."""
    return mean_of_values([late(largest(spec))["depth"].mean() for spec in specs])


def coat_orientation(specs: Sequence[RunSpec]) -> Estimate:
    """The mean over the triskelia in coats. Coats hardly turn over, so each run is one sample."""
    means = []
    for spec in specs:
        table = all_coats(spec)
        table = table[
            (table["time"] > largest(spec)["time"].max() / 2) & (table["size"] >= SMALLEST_COAT)
        ]
        if len(table):
            means.append(np.average(table["orientation"], weights=table["size"]))
    return mean_of_values(means)


def how_made(plan: Giani2017, variant: str = "wild type") -> str:
    """Return a sentence on the runs from free triskelia with this variant of AP2."""
    runs = plan.variant_runs(variant)
    knobs = runs[0].knobs
    where = ", all above it at the start," if knobs["interior"] else ""
    supply = (
        "reservoirs at the paper's concentrations"
        if knobs.get("reservoir")
        else f"{knobs['triskelia']} triskelia and {knobs['adaptors']} AP2{where}"
    )
    return (
        f"{len(runs)} {'runs' if len(runs) > 1 else 'run'} of {length_of(plan, knobs['steps'])}, "
        f"with {supply} at a membrane of {knobs['nodes']} nodes, and ε_Am = "
        f"{knobs.get('eps_am', STRONG):g}, ε_CA = {knobs.get('eps_ca', STRONG):g}."
    )


def pace(plan: Giani2017) -> str:
    """Return a sentence on how the times of Figs. 11 to 13 differ from the paper's, if they do."""
    if plan.pit_sampling == "dynamics":
        return hurried(plan)
    return "The runs sample an equilibrium by Monte Carlo, so their steps are no physical time."


def departure(plan: Giani2017) -> str:
    """Return the same as a clause, for the face of a figure."""
    if plan.pit_sampling == "dynamics":
        return "moves are faster than the paper's" if plan.pit_rates else ""
    return "runs that count steps sample an equilibrium, where the paper follows the kinetics"


def length_of(plan: Giani2017, steps: int) -> str:
    return seconds(steps) if plan.pit_sampling == "dynamics" else f"{steps:,} steps"


def clock(plan: Giani2017) -> tuple[float, str]:
    """Return the factor from LAMMPS's time to that of an axis, and the axis's label."""
    if plan.pit_sampling == "dynamics":
        return 1e3, "time (ms)"
    return PAPER_STEPS / 1e3, "thousands of steps"


def hurried(plan: Giani2017) -> str:
    rates = in_words(plan.pit_rates) if plan.pit_rates else ""
    return f"Moves are faster than the paper's ({rates}), so times are not its." if rates else ""


def seconds(steps: int) -> str:
    return f"{1e3 * steps / PAPER_STEPS:g} ms"


def pictures(
    frames: Sequence[System],
    pixels: int,
    view: ArrayLike = FROM_INSIDE,
    samples: int = 16,
    **look: Any,
) -> Iterator[Image]:
    """Yield pictures from one camera, centred on the last frame's largest coat."""
    options = {"near": NEAR, "free": "hidden", **look}
    return rendered(frames, pixels=max(pixels, 16), camera=view, samples=samples, **options)


def show(axes: Axes, picture: Image, title: str) -> None:
    axes.imshow(cropped(picture))
    axes.set(title=title, anchor="N")  # so that the titles of a row line up
    axes.set_axis_off()

"""Fig. 10: at which click strengths rings close from solution, and a tethered patch lasts."""

import math

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from analysis.giani2017 import coats
from analysis.giani2017.plan import ADAPTORS, LEAST_AM, LEAST_CA, Giani2017
from pyclathrin.measure import pits
from pyclathrin.models.segmented import Proteins, theory
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Giani2017) -> Result:
    specs = plan.phase_runs()
    table = pd.DataFrame(
        {"eps_am": am, "eps_ca": ca, "repeat": repeat, **_outcome(run, specs[am, ca, "cap"])}
        for (am, ca, repeat), run in plan.nucleation_runs().items()
    )
    points = table.groupby(["eps_am", "eps_ca"], as_index=False).max()
    figure = style.new_figure(10.0, 4.2)
    axes, from_solution, from_seed = figure.subplots(1, 3)
    _draw_sizes(from_solution, points, "largest_from_solution", "(b) Largest coat from solution")
    _draw_sizes(from_seed, points, "patch_size", "(c) Largest coat at the end, from a seed")
    for chosen, marker, colour, label in (
        (points["rings_closed"] > 0, "s", style.BLUE, "a ring closed from solution"),
        (points["rings_closed"] == 0, "x", style.RED, "none did"),
        (points["patch_lasts"], "D", style.GREEN, "the patch stayed, with a ring"),
    ):
        size = 13 if marker == "D" else 8
        axes.plot(
            *points[chosen][["eps_ca", "eps_am"]].to_numpy().T,
            marker,
            ms=size,
            mfc="none",
            color=colour,
            label=label,
        )
    model = Proteins()
    axes.axhline(
        -math.log(theory.binding_odds(0, ADAPTORS, model.rho_am)), color="k", ls="--", lw=0.8
    )
    # One of three ankles is taken at odds of a half.
    axes.axvline(
        -math.log(2 * theory.binding_odds(0, ADAPTORS, model.rho_ca)), color="k", ls=":", lw=0.8
    )
    axes.set(
        xlabel=r"$\epsilon_{CA}$ ($k_BT$)",
        ylabel=r"$\epsilon_{Am}$ ($k_BT$)",
        xlim=_limits(table),
        ylim=_limits(table),
        title="(a) Rings",
    )
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)

    sampled = plan.phase_sampling == "equilibrium"
    pace = (
        f"{plan.phase_steps:,} steps of the Monte Carlo sampler, so every marker is of equilibrium "
        "sampling and none of kinetics. The clathrin's concentration counts dissolved triskelia "
        "with and without AP2."
        if sampled
        else f"{coats.seconds(plan.phase_steps)}, so every marker is of kinetics. "
        f"{coats.hurried(plan)}"
    )
    start = "the paper's seed" if plan.patch == "seed" else f"a patch of {plan.phase_cap_size}"
    return Result(
        figure,
        [],
        f"Reservoirs at the paper's concentrations, and {plan.phase_nodes} nodes. Each point is "
        f"run from solution and from {start}, for {pace} The paper has two runs of 1 s. Numbers "
        "count triskelia, and the paper finds coats above and right of the solid line. Above the "
        "dashed line AP2 covers half the nodes if there is no wall; right of the dotted one a "
        "dissolved triskelion carries an AP2.",
        table,
    )


def _draw_sizes(axes: Axes, points: pd.DataFrame, column: str, title: str) -> None:
    sizes = points[column]
    axes.scatter(
        points["eps_ca"],
        points["eps_am"],
        500,
        sizes,
        marker="s",
        cmap="Blues",
        vmin=0,
        vmax=max(2 * sizes.max(), 1),
    )
    for ca, am, size in zip(points["eps_ca"], points["eps_am"], sizes, strict=True):
        axes.text(ca, am, f"{size:g}", ha="center", va="center")
    axes.plot([LEAST_CA, LEAST_CA, 99], [99, LEAST_AM, LEAST_AM], "k", lw=0.8)
    axes.set(
        xlabel=r"$\epsilon_{CA}$ ($k_BT$)", xlim=_limits(points), ylim=_limits(points), title=title
    )


def _outcome(free: RunSpec, seeded: RunSpec) -> dict[str, float]:
    frames = coats.run_of(free).frames
    tethered = coats.all_coats(free)
    at_membrane = (tethered["pentagons"] + tethered["hexagons"]).groupby(tethered["frame"]).sum()
    everywhere = pd.Series([sum(len(ring) < 7 for ring in pits.rings(frame)) for frame in frames])
    history = coats.largest(seeded)
    patch = coats.late(history)
    return {
        "rings_closed": int(max(at_membrane, default=0)),
        "rings_in_bulk": int(everywhere.sub(at_membrane, fill_value=0).max()),
        "largest_from_solution": int(coats.largest(free)["size"].max()),
        "patch_size": int(patch["size"].iloc[-1]),
        "patch_lasts": bool(np.mean(patch["pentagons"] + patch["hexagons"] > 0) > 0.5),
        "seed_tethers": history["tethers"].iloc[0],
        "seed_depth": history["depth"].iloc[0],
    }


def _limits(table: pd.DataFrame) -> tuple[float, float]:
    return min(3, table["eps_am"].min() - 1), max(11, table["eps_am"].max() + 1)

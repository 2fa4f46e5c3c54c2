"""The same coat on a triangulated and on a meshless membrane, side by side."""

import pandas as pd

from analysis import sheets
from analysis.extensions.coat_runs import KINDS, RIGIDITY
from analysis.extensions.coat_views import history, is_released, show_cut
from analysis.extensions.plan import Extensions
from pyclathrin import load
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.pipeline.claims import Claim, Verdict, close_to
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

TOLERANCE = 0.15
PANELS = {
    "size": "triskelia in the coat",
    "closing_angle": "closing angle (°)",
    "neck_radius": r"neck radius ($\sigma$)",
}


def make(plan: Extensions) -> Result:
    figure = style.new_figure(9.0, 7.6)
    *pictures, plots = figure.subplots(3, 3, height_ratios=[1, 1, 1.1])
    tables, claims = [], []
    for kind, row, colour, line in zip(KINDS, pictures, style.PALETTE, ("-", "--"), strict=False):
        runs = plan.coat_runs(kind, plan.coat_repeats)
        frames = load(runs[0].folder).frames
        for axes, frame in zip(
            row, (frames[len(frames) * k // 12 - 1] for k in (1, 6, 12)), strict=True
        ):
            show_cut(axes, frame, plan.pixels)
            axes.set_title(f"{kind}, $t$ = {frame.time:g} $t_0$")
        for spec in runs:
            tables.append(table := history(spec).assign(membrane=kind))
            for axes, column in zip(plots, PANELS, strict=True):
                label = None if spec.repeat else kind
                axes.plot(table["time"], table[column], line, color=colour, lw=0.9, label=label)
        buds = sum(history(spec)["closing_angle"].iloc[-1] > 90 for spec in runs)
        claims.append(
            _seen(f"The coat grows past a hemisphere on the {kind} membrane", buds, len(runs))
        )
    runs = plan.coat_runs("meshless", plan.coat_repeats)
    released = sum(is_released(load(spec.folder).frames) for spec in runs)
    claims.append(
        _seen("A coat that grew from a flat lattice releases a vesicle", released, len(runs))
    )

    mesh, meshless = (
        mean_of_series(sheets.warm(history(plan.lattice_run(kind)))["curvature"]) for kind in KINDS
    )
    title = "A lattice of 24 curves alike on both: the difference over the mesh's curvature"
    claims.append(close_to(title, meshless.minus(mesh).times(1 / mesh.value), 0, TOLERANCE))
    for axes, label in zip(plots, PANELS.values(), strict=True):
        axes.set(xlabel="time ($t_0$)", ylabel=label, xlim=(0, tables[0]["time"].max()))
    plots[2].set_ylim(bottom=-0.1)
    plots[0].legend()
    return Result(
        figure,
        claims,
        f"Ours, and in no paper. A prepared flat lattice of 24 triskelia and {plan.coat_free} free "
        f"ones, on {plan.coat_area:g} σ² of tensionless membrane with κ = {RIGIDITY:g} kT. "
        "Langevin dynamics; a line for each run. The pictures are of the first run, cut open. A "
        "neck is measured beyond 90°, and is 0 once it has broken.",
        pd.concat(tables),
    )


def _seen(claim: str, count: int, runs: int) -> Claim:
    """Runs that end too soon cannot show that a thing never happens."""
    verdict = Verdict.REPRODUCED if count else Verdict.UNDECIDED
    return Claim(claim, "in at least one run", f"in {count} of {runs}", "", verdict)

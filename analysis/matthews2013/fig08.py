"""Fig. 8: the frame moves inwards as a bud takes up the membrane."""

import pandas as pd
from matplotlib.axes import Axes

from analysis.matthews2013 import coats
from analysis.matthews2013.buds import FIG6, FRAMES, PAPER, ROWS_PER_FRAME, Conditions
from analysis.matthews2013.plan import Matthews2013
from analysis.tables import cells
from pyclathrin.measure.statistics import mean_of_values
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

COLOURS = {
    (1.0, 5.0): style.RED,
    (1.0, 10.0): style.ORANGE,
    (2.0, 5.0): style.BLUE,
    (2.0, 10.0): style.SKY,
}
MARKERS = dict(zip(COLOURS, "v^os", strict=True))
DASHES = {800.0: "-", 1600.0: "--", 3200.0: ":"}


def _curve(conditions: Conditions, runs: tuple[RunSpec, ...]) -> pd.DataFrame:
    """Each run is first averaged over the time between two frames."""
    rows = [coats.history(spec)[["time", "r_frame"]].iloc[1:] for spec in runs]
    blocks = pd.concat([own.groupby((own.index - 1) // ROWS_PER_FRAME).mean() for own in rows])
    by_time = blocks.groupby(level=0)
    curve = by_time.mean().assign(deviation=by_time["r_frame"].std())
    curve = curve.assign(**_outcomes(runs))
    return curve.assign(**conditions._asdict())[[*Conditions._fields, *curve.columns]]


def _outcomes(runs: tuple[RunSpec, ...]) -> dict[str, float]:
    """Budding is no stationary process, so only independent runs give its rate an error."""
    ends = [coats.last_coats(spec) for spec in runs]
    # Over the time that all sets of parameters have in common.
    rises = [coats.history(spec)["rise"].iloc[: FRAMES * ROWS_PER_FRAME + 1] for spec in runs]
    return {
        **cells("rise", mean_of_values([own.mean() for own in rises])),
        "runs": len(runs),
        "buds": sum(any(coat.is_bud for coat in own) for own in ends),
        "sheets": sum(own[0].is_sheet for own in ends),
    }


def _draw(axes: Axes, conditions: Conditions, curve: pd.DataFrame) -> None:
    stiffness, _, eps_tt, eps_mt = conditions
    axes.errorbar(
        curve["time"],
        curve["r_frame"],
        curve["deviation"].to_numpy() if curve["deviation"].notna().all() else None,
        errorevery=7,
        color=COLOURS[eps_mt, eps_tt],
        linestyle=DASHES[stiffness],
        marker=MARKERS[eps_mt, eps_tt],
        markevery=10,
        label=f"{eps_mt:g}, {eps_tt:g}, {stiffness:g}",
    )


def make(plan: Matthews2013) -> Result:
    curves = {conditions: _curve(conditions, runs) for conditions, runs in plan.trend_runs.items()}
    figure = style.new_figure(10.0, 4.2)
    panels = dict(zip((2.0, 4.0, FIG6.lambda_b), figure.subplots(1, 3, sharey=True), strict=True))
    for conditions, curve in curves.items():
        _draw(panels[conditions.lambda_b], conditions, curve)
    for lambda_b, axes in panels.items():
        axes.set(title=f"$λ_b$ = {lambda_b:g}√3 kT", xlabel="t ($t_0$)")
        axes.locator_params("x", nbins=4)
        axes.legend(title="$ε_{mt}$, $ε_{tt}$, κ (kT)", fontsize=7.5, loc="best")
    panels[2.0].set_ylabel("$r_{frame}$ (σ)")
    return Result(
        figure,
        [],
        f"Each curve is the mean of {plan.trend_size}; the paper has {PAPER}, in one panel. Where "
        "there are several runs, bars are their standard deviation.",
        pd.concat(curves.values()).rename(columns={"lambda_b": "lambda_b_over_root3"}),
    )

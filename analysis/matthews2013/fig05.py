"""Fig. 5: the internal energy per triskelion of each cage, less that of the barrel."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from analysis.matthews2013.assemblies import Stiffness
from analysis.matthews2013.plan import CAGES, WARM_UP, Matthews2013, stiffness_label
from analysis.tables import cells
from pyclathrin import load
from pyclathrin.measure import cages
from pyclathrin.measure.statistics import Estimate, mean_of_runs, mean_of_series
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

Point = tuple[str, Stiffness, float]  # cage, leg stiffness, eps_tt

BLOCKS = 200
RIVALS = [cage for cage in CAGES if cage != "barrel"]


@dataclass(frozen=True)
class CageRun:
    energy: Estimate  # per triskelion, in eps_tt, up to the last moment that the cage was whole
    plain: Estimate  # the same, without the control variate
    persisted: bool
    time: float


def make(plan: Matthews2013) -> Result:
    points: list[Point] = list(product(CAGES, plan.leg_stiffness, plan.eps_tt))
    runs = {point: [_analyse(spec) for spec in plan.cage_runs(*point)] for point in points}
    energy = {point: mean_of_runs([run.energy for run in runs[point]]) for point in points}
    broken = {point: sum(not run.persisted for run in runs[point]) for point in points}
    excess = {p: energy[p].minus(energy["barrel", *p[1:]]) for p in points if p[0] != "barrel"}
    table = pd.DataFrame(
        [(*p, *energy[p], *excess.get(p, (0.0, 0.0)), plan.repeats, broken[p]) for p in points],
        columns=[
            *("cage", "leg_stiffness", "eps_tt", "energy", "energy_error"),
            *("minus_barrel", "minus_barrel_error", "runs", "runs_broken"),
        ],
    ).assign(energy_dof=[energy[point].dof for point in points])
    plain = [cells("plain", mean_of_runs([run.plain for run in runs[point]])) for point in points]
    table = table.join(pd.DataFrame(plain))
    times = sorted({f"{run.time:g}" for own in runs.values() for run in own}, key=float)
    return Result(
        _draw(plan, excess, broken),
        [],
        f"Prepared cages, {plan.repeats} × {' or '.join(times)} t₀ of Langevin dynamics per point "
        "at "
        f"{len(plan.eps_tt)} values of ε_tt; the paper used Monte Carlo and gives no run length. "
        "The energy includes the legs' elastic energy. Its noise is reduced by taking off the "
        "kinetic energy's departure from its known mean. Bars are one standard error. A ring marks "
        "a "
        "point where a cage broke, which is averaged up to the last time that it was whole.",
        table,
    )


def _analyse(spec: RunSpec) -> CageRun:
    run = load(spec.folder)
    thermo, start = run.thermo, run.frame(0)
    size = len(cages.hub_graph(start))
    last_whole = thermo.loc[thermo["links"] == 3 * size // 2, "time"].max()
    warm = thermo[thermo["time"].between(WARM_UP * last_whole, last_whole)]
    end = thermo["time"].iloc[-1]
    # The legs' vibrations hold as much kinetic as potential energy, and the kinetic one's mean is
    # known. Taking off its excess leaves the mean as it is, and removes most of the noise.
    is_flexible = spec.knobs["leg_stiffness"] != "rigid"
    steadied = warm["pe"] - is_flexible * 3 * len(start) * (warm["halfstep_temperature"] - 1)
    # Links flicker, so a cage has broken only if it is never whole in the last tenth of the run.
    energy, plain = (_mean(own / (size * spec.knobs["eps_tt"])) for own in (steadied, warm["pe"]))
    return CageRun(energy, plain, last_whole >= 0.9 * end, end)


def _mean(series: pd.Series) -> Estimate:
    """Blocks take out the vibrations, which would hide slower changes from the error."""
    blocks = np.array_split(series.to_numpy(), min(BLOCKS, len(series)))
    return mean_of_series([block.mean() for block in blocks])


def _draw(plan: Matthews2013, excess: dict[Point, Estimate], broken: dict[Point, int]) -> Figure:
    figure = style.new_figure(9.5, 4.0)
    panels = figure.subplots(1, len(RIVALS))
    for letter, axes, cage in zip("abc", panels, RIVALS, strict=True):
        for stiffness, look in plan.stiffness_looks.items():
            curve = {eps: excess[cage, stiffness, eps] for eps in plan.eps_tt}
            values, errors = zip(*curve.values(), strict=True)
            axes.errorbar(plan.eps_tt, values, errors, label=stiffness_label(stiffness), **look)
            for eps, point in curve.items():
                if broken[cage, stiffness, eps] or broken["barrel", stiffness, eps]:
                    axes.plot(eps, point.value, "o", ms=12, mfc="none", color="black")
        axes.axhline(0, color=style.GREY, linewidth=0.7, zorder=0)
        axes.set(title=f"({letter}) {cage}", xlabel=r"$\epsilon_{tt}$ ($k_BT$)")
    panels[0].set_ylabel(r"$\langle U \rangle / N$ less the barrel's ($\epsilon_{tt}$)")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure

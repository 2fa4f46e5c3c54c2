"""What Figs. 7 to 9 share: the genus after a quench or a ramp."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from analysis.noguchi2016.claims.genus import mean_genus, net_genus
from analysis.noguchi2016.courses import Course, shape_of
from analysis.noguchi2016.ladders import look
from analysis.noguchi2016.pictures import draw
from analysis.noguchi2016.plan import (
    EDGE_TENSIONS,
    N_LARGE,
    PAPER_TIMESTEP,
    PRINTED_CURVATURE,
    SAMPLES,
    TAU,
    Noguchi2016,
    Quench,
    fragile,
)
from pyclathrin import load
from pyclathrin.measure import topology
from pyclathrin.measure.statistics import Estimate
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

GENUS_LABEL = r"$\langle g \rangle$"
INVAGINATED = Quench(-1, 6.0, 4.0)  # its tubes point inward
# Pores come and go in a strained membrane. A tear would last, so a vesicle is whole if any of its
# last frames is.
LAST_FRAMES = 4


def _is_whole(found: topology.Topology) -> bool:
    return (found.pieces, found.euler) == (1, 2)


class Outcomes:
    """The topology at the end of each run, measured once."""

    def __init__(self, plan: Noguchi2016) -> None:
        self.plan = plan
        self._found: dict[tuple[Quench, int], dict[str, Any]] = {}

    def of(self, quench: Quench, repeat: int) -> dict[str, Any]:
        """Return its row of the table."""
        if (quench, repeat) not in self._found:
            spec = self.plan.rupture_runs(quench)[repeat]
            frames = load(spec.folder).frames
            last_before = spec.knobs["settle_steps"] // spec.knobs["dump_every"]
            bent = (spec.knobs["settle_steps"] + spec.knobs["ramp_steps"]) // spec.knobs[
                "dump_every"
            ]
            before, halfway = (
                topology.of_frame(frames[k]) for k in (last_before, (bent + len(frames)) // 2)
            )
            row = {**quench._asdict(), "repeat": repeat, **shape_of(frames[-1])}
            row["net_genus"], row["genus_halfway"] = net_genus(pd.DataFrame([row, vars(halfway)]))
            self._found[quench, repeat] = row | {
                "whole_before": _is_whole(before),
                "whole_after": any(
                    _is_whole(topology.of_frame(frame)) for frame in frames[bent:][-LAST_FRAMES:]
                ),
            }
        return self._found[quench, repeat]

    def mean(self, quench: Quench) -> Estimate:
        ends = [self.of(quench, repeat) for repeat in range(len(self.plan.rupture_runs(quench)))]
        return mean_genus(pd.DataFrame(ends), quench)

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self._found.values())

    @property
    def departure(self) -> str:
        if (curvature := self.plan.rupture_curvature) == PRINTED_CURVATURE:
            return ""
        return (
            f"the rods' curvature is our calibrated {curvature:g}/σ, not the printed "
            f"{PRINTED_CURVATURE}/σ, and quenches last {self.plan.rupture_steps / TAU:g} τ"
        )

    @property
    def method(self) -> str:
        plan, ramped = self.plan, any(quench.ramp_steps for quench, _ in self._found)
        after = f"{plan.rupture_steps / TAU:g} τ after a quench"
        if ramped:
            after += f" and {(plan.after_ramp_steps or plan.rupture_steps) / TAU:g} τ after a ramp"
        repeats = str(plan.rupture_repeats)
        if plan.weak_edge_repeats > plan.rupture_repeats:
            repeats += f", and {plan.weak_edge_repeats} for a quench at the weakest edge"
        if ramped and plan.long_ramp_steps:
            repeats += ", but 1 for the longest ramp"
        return (
            f"|C_rod| = {plan.rupture_curvature:g}/σ; the paper's CR = 6.2 is 0.4 with its small "
            f"vesicle's radius, and {PRINTED_CURVATURE} with this one's. "
            f"N = {plan.rupture_particles} (paper: {N_LARGE}). Runs a point: {repeats} "
            "(paper: 10). Rods start disordered and stiffen, still straight, for "
            f"{plan.settle_steps / TAU:g} τ; runs end {after}. "
            f"Δt = {plan.rupture_timestep:g} τ₀ (paper: {PAPER_TIMESTEP}). "
            "g is the number of handles less one for each fission; "
            "open edges do not count."
        )


def quench_result(plan: Noguchi2016, sign: int) -> Result:
    """The table has the end of each run, then the rows of the one that is followed in time."""
    outcomes, course = Outcomes(plan), Course(plan, sign)
    figure = _figure(outcomes, course)
    in_time = course.table.drop(columns=["frame", "step", "time"]).assign(**fragile(sign)._asdict())
    return Result(
        figure,
        [],
        outcomes.method,
        pd.concat([outcomes.table(), in_time]),
        departure=outcomes.departure,
    )


def _figure(outcomes: Outcomes, course: Course) -> Figure:
    plan, sign = outcomes.plan, course.sign
    samples = [quench for quench in SAMPLES if quench.sign == sign]
    letters = iter("abcdefg")
    figure = style.new_figure(8.5, 8.2)
    pictures, plots, in_time = np.ravel(figure.subfigures(3, 1, squeeze=False))
    for axes, quench in zip(pictures.subplots(1, len(samples)), samples, strict=True):
        frame = load(plan.rupture_runs(quench)[0].folder).frames[-1]
        end = outcomes.of(quench, 0)
        cut_open = quench == INVAGINATED
        draw(axes, plan, frame, see_through=quench.density <= 0.5, cut_open=cut_open)
        axes.set_title(
            f"({next(letters)}) $\\Gamma r_\\mathrm{{rod}}$ = {EDGE_TENSIONS[quench.eps]}, $k_r$ = "
            f"{quench.k_r:g}, $\\phi$ = {quench.density:g}\n$g$ = {end['net_genus']:g} "
            f"(paper: {SAMPLES[quench]}), open edges: {end['open_edges']}"
            + (", cut open" if cut_open else ""),
            size=8,
        )
    for axes, curves in zip(
        plots.subplots(1, 2, sharey=True), plan.quench_scans(sign).values(), strict=True
    ):
        for number, curve in enumerate(curves):
            tensions = np.interp(
                [q.eps for q in curve], list(EDGE_TENSIONS), list(EDGE_TENSIONS.values())
            )
            label = f"$k_r$ = {curve[0].k_r:g}, $\\phi$ = {curve[0].density:g}"
            axes.errorbar(
                tensions,
                *np.array([outcomes.mean(q) for q in curve]).T,
                label=label,
                **look(number),
            )
        xlabel = r"$\Gamma r_\mathrm{rod}$ ($k_BT$), the paper's value for each $\epsilon$"
        axes.set(title=f"({next(letters)})", xlabel=xlabel, ylabel=GENUS_LABEL)
        axes.legend()
    course.draw(in_time, next(letters))
    return figure

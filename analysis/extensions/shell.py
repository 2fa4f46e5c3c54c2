"""Twelve subunits with five patches each assemble from a gas."""

import networkx as nx
import numpy as np
import pandas as pd

from analysis.extensions.plan import Extensions
from analysis.tables import counted
from pyclathrin import System, load
from pyclathrin.measure import cages
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.pictures import pictures


def make(plan: Extensions) -> Result:
    runs = [load(spec.folder) for spec in plan.shell_runs()]
    table = pd.concat(run.measure(_state).assign(repeat=k) for k, run in enumerate(runs))
    figure = style.new_figure(9.0, 3.0)
    *views, axes = figure.subplots(1, 3, width_ratios=[1, 1, 1.4])
    for view, index, title in zip(views, (0, -1), ("(a) start", "(b) end"), strict=True):
        view.imshow(next(pictures([runs[0].frames[index]], pixels=plan.pixels, samples=16)))
        view.set_title(title)
        view.set_axis_off()
    links = table.groupby("time")["links"]
    axes.fill_between(np.array(links.min().index), links.min(), links.max(), alpha=0.25, lw=0)
    axes.plot(links.median())
    axes.axhline(30, color=style.GREY, ls=":", lw=0.8)
    axes.set(title="(c)", xlabel="time ($t_0$)", ylabel="bound pairs")
    axes.locator_params(axis="x", nbins=4)
    return Result(
        figure,
        [],
        f"Ours, and in no paper. The example `protein` with its default file, in "
        f"{counted(plan.shell_repeats)} of {plan.shell_steps:,} steps. The curve is their median, "
        "and the band their range. An icosahedron has 30 bound pairs.",
        table,
    )


def _state(frame: System) -> dict[str, float]:
    graph = cages.hub_graph(frame)
    return {
        "links": graph.number_of_edges(),
        "icosahedron": nx.is_isomorphic(graph, nx.icosahedral_graph()),
    }

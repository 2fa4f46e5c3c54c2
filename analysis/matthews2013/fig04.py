"""Fig. 4: snapshots of four cages, and the census of those that assembled freely."""

from collections import Counter

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from analysis.matthews2013.assemblies import (
    USUAL_TRISKELIA,
    Closure,
    closures,
    is_floppy,
    is_fullerene,
)
from analysis.matthews2013.plan import CAGES, Matthews2013, stiffness_label
from pyclathrin import load
from pyclathrin.measure import cages
from pyclathrin.pipeline.result import Result
from pyclathrin.system import Frame
from pyclathrin.view import style
from pyclathrin.view.diagrams import draw_links
from pyclathrin.view.raytrace import Camera
from pyclathrin.view.snapshot import scene_of, whole_positions

HIGHLIGHTS = (style.RED, style.BLUE, style.GREEN)
HALF_WIDTH = 7.7  # the same for all, so that sizes compare


def make(plan: Matthews2013) -> Result:
    by_run = list(map(closures, plan.runs_from_gas))
    found = [closure for own in by_run for closure in own]
    table = (
        pd.DataFrame(
            [
                (
                    c.label,
                    c.cage.size,
                    c.cage.key,
                    _stiffness(c),
                    c.triskelia,
                    is_fullerene(c.cage),
                    k,
                )
                for k, own in enumerate(by_run)
                for c in own
            ],
            columns=["cage", "size", "key", "leg_stiffness", "triskelia", "fullerene", "run"],
        )
        .value_counts()
        .reset_index()
    )
    pairings = [np.nan if s.ladder else s.knobs.get("pairing", np.nan) for s in plan.runs_from_gas]
    table = table.assign(pairing=[pairings[run] for run in table["run"]]).sort_values("run")

    figure = style.new_figure(9.0, 8.0)
    above, below = figure.subfigures(2, 1, squeeze=False, height_ratios=[2, 1]).flat
    for letter, axes, name in zip("abcd", above.subplots(2, 4).T, CAGES, strict=True):
        own = next((closure for closure in found if closure.label == name), None)
        frame = own.run.frames[own.frame] if own else load(plan.snapshot_run(name).folder).frame()
        _draw(frame, f"({letter}) {name}", "assembled" if own else "prepared", plan.pixels, *axes)
    stiff = table[~table["leg_stiffness"].map(is_floppy).astype(bool)]
    usual = stiff[stiff["triskelia"] == USUAL_TRISKELIA]
    _draw_census(plan, usual, stiff[stiff["triskelia"] != USUAL_TRISKELIA], *below.subplots(1, 2))
    counts = Counter(usual["cage"])
    census = ", ".join(f"{count} × {label}" for label, count in counts.most_common()) or "none"
    singles = sum(
        "n" not in spec.knobs and not is_floppy(spec.knobs["leg_stiffness"])
        for spec in plan.growth_runs
    )
    return Result(
        figure,
        [],
        f"Closed cages from 36 randomly placed triskelia, in {singles} single runs and the "
        f"ladders of Fig. 3: {census}. A cage that did not assemble is shown prepared. Three "
        "linked triskelia are coloured, and hubs are darker. The lower rows are not in the paper. "
        "They show the links of the same frames, with pentagons shaded, and the census.",
        table,
    )


def _stiffness(closure: Closure) -> str:
    return str(closure.run.metadata["knobs"]["leg_stiffness"])


def _draw_census(
    plan: Matthews2013, usual: pd.DataFrame, larger: pd.DataFrame, left: Axes, right: Axes
) -> None:
    names = [*CAGES[:3], "32-cage"]
    kinds = usual["cage"].where(usual["cage"].isin(names), "other")
    below = np.zeros(len(names) + 1)
    for stiffness, look in plan.stiffness_looks.items():
        own = Counter(kinds[usual["leg_stiffness"] == str(stiffness)])
        counts = [own[name] for name in (*names, "other")]
        label = stiffness_label(stiffness)
        left.bar([*names, "other"], counts, bottom=below, color=look["color"], ec="w", label=label)
        below += counts
    left.set(title="(e) From 36 triskelia", ylabel="closed cages", ylim=(0, 1.1 * below.max() + 1))
    left.legend()
    sizes = Counter(larger["size"])
    right.bar(list(sizes), list(sizes.values()), 1.6, color="0.5")
    right.set(title="(f) From 60 triskelia", xlabel="triskelia in the cage", xlim=(22, 62), ylim=0)
    for axes in (left, right):
        axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]


def _draw(frame: Frame, name: str, origin: str, pixels: int, above: Axes, below: Axes) -> None:
    graph = cages.clusters(frame)[0]
    positions = whole_positions(frame)
    members = pd.Series(frame.molecules).isin(list(graph)).to_numpy()
    centre = positions[members].mean(axis=0)
    for molecule, node in graph.nodes.items():  # into the same periodic image
        node["position"] = positions[frame.molecules == molecule][0]
    # Look straight at one hub, and pick it out with two of its neighbours.
    front = min(graph)
    picked = dict(zip([front, *graph[front]], HIGHLIGHTS, strict=False))
    camera = Camera.fitting(centre[None], HALF_WIDTH, graph.nodes[front]["position"] - centre)
    above.imshow(scene_of(frame, positions, picked, members).render(camera, pixels))
    model = dict(frame.components[0].model)
    whole = "" if cages.classify(graph).closed else ", broken"
    above.set_title(
        f"{name}{whole}\nN = {len(graph)}, {origin}\n"
        f"{stiffness_label(model['leg_stiffness'])}, ε$_{{tt}}$ = {model['eps_tt']:g} kT"
    )
    above.set_axis_off()
    draw_links(below, graph, camera)

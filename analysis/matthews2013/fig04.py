"""Fig. 4: snapshots of four cages, and the census of those that assembled freely."""

from collections import Counter

import pandas as pd
from matplotlib.axes import Axes

from analysis.matthews2013.assemblies import USUAL_TRISKELIA, Closure, closures, is_fullerene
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
    figure = style.new_figure(9.0, 5.4)
    for letter, axes, name in zip("abcd", figure.subplots(2, 4).T, CAGES, strict=True):
        own = next((closure for closure in found if closure.label == name), None)
        frame = own.run.frames[own.frame] if own else load(plan.snapshot_run(name).folder).frame()
        _draw(frame, f"({letter}) {name}", "assembled" if own else "prepared", plan.pixels, *axes)
    counts = Counter(c.label for c in found if c.triskelia == USUAL_TRISKELIA)
    table = pd.DataFrame(
        [
            (c.label, c.cage.size, c.cage.key, _stiffness(c), c.triskelia, is_fullerene(c.cage), k)
            for k, own in enumerate(by_run)
            for c in own
        ],
        columns=["cage", "size", "key", "leg_stiffness", "triskelia", "fullerene", "run"],
    )
    singles = [spec for spec in plan.growth_runs if "n" not in spec.knobs]
    sweeps = sum(spec.knobs["steps"] for spec in singles)
    census = ", ".join(f"{count} × {label}" for label, count in counts.most_common()) or "none"
    return Result(
        figure,
        [],
        f"Closed cages from 36 randomly placed triskelia, in {len(singles)} single runs "
        f"of {sweeps:,} sweeps in all and the ladders of Fig. 3: {census}. A cage that did not "
        "assemble is shown prepared. Three linked triskelia are coloured, and hubs are darker. The "
        "lower row is not in the paper: the links of the same frames, with pentagons shaded.",
        table.value_counts().reset_index(),
    )


def _stiffness(closure: Closure) -> str:
    return str(closure.run.metadata["knobs"]["leg_stiffness"])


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

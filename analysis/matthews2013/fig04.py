"""Fig. 4: snapshots of four cages, each with three triskelia picked out."""

from analysis.matthews2013.plan import CAGES, Matthews2013, stiffness_label
from pyclathrin import load
from pyclathrin.measure import cages
from pyclathrin.pipeline.claims import untested
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.diagrams import draw_links
from pyclathrin.view.raytrace import Camera
from pyclathrin.view.snapshot import scene_of, whole_positions

HIGHLIGHTS = (style.RED, style.BLUE, style.GREEN)
HALF_WIDTH = 7.7  # the same for all, so that sizes compare


def make(plan: Matthews2013) -> Result:
    figure = style.new_figure(9.0, 5.2)
    for letter, (above, below), name in zip("abcd", figure.subplots(2, 4).T, CAGES, strict=True):
        frame = load(plan.snapshot_run(name).folder).frame()
        positions = whole_positions(frame)
        graph = cages.clusters(frame)[0]
        # Look straight at one hub, and pick it out with two of its neighbours.
        front = min(graph)
        picked = dict(zip([front, *graph[front]], HIGHLIGHTS, strict=False))
        centre = positions.mean(axis=0)
        camera = Camera.fitting(centre[None], HALF_WIDTH, graph.nodes[front]["position"] - centre)
        above.imshow(scene_of(frame, positions, picked).render(camera, plan.pixels))
        found = cages.classify(graph).name
        above.set_title(f"({letter}) {found or f'{name}, broken'}\nN = {len(graph)}")
        above.set_axis_off()
        draw_links(below, graph, camera)
    reason = "these cages were prepared"
    return Result(
        figure,
        [
            untested("Mini-coats, barrels and tennis balls assemble freely", "all form", reason),
            untested("The truncated icosahedron does not assemble freely", "none forms", reason),
        ],
        f"Prepared cages after {frame.time:g} t₀ of Langevin dynamics at ε_tt = {plan.eps_tt[0]} "
        f"kT, {stiffness_label(plan.leg_stiffness[0])}; in the paper (a) to (c) assembled freely. "
        "Three linked triskelia are coloured, and hubs are darker. The lower row is not in the "
        "paper: the links of the same frames, with pentagons shaded.",
    )

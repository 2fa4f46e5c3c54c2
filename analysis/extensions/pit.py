"""A pit of rigid triskelia and AP2 that goes on growing: whether it gets as far as a neck."""

from analysis.extensions.coat_views import CUT_VIEW, history
from analysis.extensions.plan import PIT, Extensions
from pyclathrin import System, load
from pyclathrin.measure import pits
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.pictures import cropped, pictures

UPRIGHT = 0.5  # the least orientation of a pit


def make(plan: Extensions) -> Result:
    run = load(plan.pit_run().folder)
    shapes = history(plan.pit_run())[["step", "closing_angle", "neck_radius"]]
    table = run.measure(_upright).merge(shapes)
    table.loc[table["size"] < table["largest"], ["closing_angle", "neck_radius"]] = float("nan")
    figure = style.new_figure(9.5, 3.2)
    view, growth, closing = figure.subplots(1, 3)
    view.imshow(cropped(next(pictures([run.frame()], pixels=plan.pixels, camera=CUT_VIEW))))
    view.set_title("(a) At the end")
    view.set_axis_off()
    steps = table["step"] / 1000
    for column, label, line in (("size", "upright", "-"), ("largest", "of any kind", ":")):
        growth.plot(steps, table[column], line, label=label)
    growth.set(title="(b) The largest coat", xlabel="thousands of steps", ylabel="triskelia")
    growth.legend()
    closing.plot(steps, table["closing_angle"])
    closing.axhline(90, color=style.GREY, ls=":", lw=0.8)
    closing.set(
        title="(c) While it is upright",
        xlim=growth.get_xlim(),
        xlabel="thousands of steps",
        ylabel="closing angle (degrees)",
    )
    return Result(
        figure,
        [],
        "Ours, and in no paper. One run of the Monte Carlo sampler from the seed of Giani et "
        f"al., on {plan.pit_nodes} nodes without tension. Reservoirs have their concentrations, "
        f"and the clicks are calibrated: ε_Am = {PIT['eps_am']} and ε_CA = {PIT['eps_ca']} kT. A "
        "coat has a neck once it closes beyond 90°.",
        table,
    )


def _upright(frame: System) -> dict[str, float]:
    coats = pits.coats(frame)
    pit = max((c for c in coats if c.orientation > UPRIGHT), key=lambda c: c.size, default=None)
    found = {name: getattr(pit, name, 0) for name in ("size", "pentagons", "hexagons", "depth")}
    return found | {"largest": max((own.size for own in coats), default=0)}

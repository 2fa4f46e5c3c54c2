"""Fig. 7: a coat with a gap, and a bud with two heads."""

from analysis.matthews2013 import coats
from analysis.matthews2013.buds import DOUBLE_HEADED, FIG6
from analysis.matthews2013.plan import Matthews2013
from pyclathrin import load
from pyclathrin.pipeline.claims import Claim, holds, inconclusive_misses
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.snapshot import pictures_near_mesh

HEAD_SIZE, HEAD_ANGLE = 15, 60.0


def _gappiness(spec: RunSpec) -> tuple[bool, int]:
    coat = coats.last_coats(spec)[0]
    return coat.is_bud, coat.gaps


def make(plan: Matthews2013) -> Result:
    gappy = max((*plan.bud_runs, *plan.trend_runs[FIG6]), key=_gappiness)
    double = max(plan.trend_runs[DOUBLE_HEADED], key=lambda spec: coats.last_coats(spec)[1].size)
    coat, heads = coats.last_coats(gappy)[0], coats.last_coats(double)[:2]
    measured = (f"{coat}, gaps: {coat.gaps}", " and ".join(map(str, heads)))
    figure = style.new_figure(8.0, 5.2)
    panels = zip(
        "ab", figure.subplots(1, 2), (gappy, double), (FIG6, DOUBLE_HEADED), measured, strict=True
    )
    for letter, axes, spec, conditions, text in panels:
        frame = load(spec.folder).frame()
        axes.imshow(next(pictures_near_mesh([frame], coats.NEAR, plan.pixels, 25)))
        axes.set_title(f"({letter}) {conditions}\n{spec.knobs['vertices']} vertices; {text}")
        axes.set_axis_off()
    claims = [
        Claim(
            "Some buds have gaps in their coats",
            f"{coats.BUD}, with a ring of 8 or more besides its rim",
            measured[0],
            "",
            holds(coat.is_bud and coat.gaps > 0),
        ),
        Claim(
            "Some buds have two separate cages",
            f"two coats of {HEAD_SIZE} or more that close beyond {HEAD_ANGLE:g}°",
            measured[1],
            "",
            holds(all(h.size >= HEAD_SIZE and h.closing_angle > HEAD_ANGLE for h in heads)),
        ),
    ]
    return Result(
        figure,
        inconclusive_misses(claims, plan.trend_size.shortfall),
        "The last frames of (a) the run with most gaps and (b) the run with the largest second "
        "coat, which need not show the paper's faults. Each set of parameters has "
        f"{plan.trend_size}; (a) may also be a run of Fig. 6. Angles say how far a coat closes: "
        f"90° is a hemisphere. Only triskelia within {coats.NEAR:g} σ of the membrane show.",
    )

"""Fig. 7: a coat with a gap, and a bud with two heads."""

import pandas as pd

from analysis.matthews2013 import coats
from analysis.matthews2013.buds import DOUBLE_HEADED, FIG6
from analysis.matthews2013.plan import Matthews2013
from pyclathrin import load
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style
from pyclathrin.view.pictures import pictures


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
        axes.imshow(next(pictures([frame], near=coats.NEAR, pixels=plan.pixels, samples=25)))
        axes.set_title(f"({letter}) {conditions}\n{spec.knobs['vertices']} vertices; {text}")
        axes.set_axis_off()
    return Result(
        figure,
        [],
        "The last frames of (a) the run with most gaps and (b) the run with the largest second "
        "coat, which need not show the paper's faults. Each set of parameters has "
        f"{plan.trend_size}; (a) may also be a run of Fig. 6. Angles say how far a coat closes: "
        f"90° is a hemisphere. Only triskelia within {coats.NEAR:g} σ of the membrane show.",
        _last_coats(plan),
    )


def _last_coats(plan: Matthews2013) -> pd.DataFrame:
    """Return a row for each run of Fig. 6 or 8. At the paper's scale the two share some."""
    runs = {s.folder: (8, c, s) for c, specs in plan.trend_runs.items() for s in specs}
    runs |= {spec.folder: (6, FIG6, spec) for spec in plan.bud_runs}
    rows = []
    for figure, conditions, spec in runs.values():
        first, second = coats.last_coats(spec)[:2]
        rows.append(
            {"figure": figure, **conditions._asdict(), "repeat": spec.repeat}
            | {"size": first.size, "closing_angle": first.closing_angle, "gaps": first.gaps}
            | {"second_size": second.size, "second_angle": second.closing_angle}
        )
    return pd.DataFrame(rows).rename(columns={"lambda_b": "lambda_b_over_root3"})

"""Fig. 3: tubes with stiff rods."""

from analysis.noguchi2016.ladders import ALIGNED, Ladder, averages, too_small
from analysis.noguchi2016.pictures import last_frames, tube_views
from analysis.noguchi2016.plan import N_SMALL, TAU, Noguchi2016
from pyclathrin import load
from pyclathrin.measure import membranes
from pyclathrin.measure.statistics import UNKNOWN, mean_of_runs
from pyclathrin.pipeline.claims import inconclusive_misses, positive_in_all
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style

K_R, TOP_CR = 12.0, 3.5


def make(plan: Noguchi2016) -> Result:
    ladder = Ladder(plan, plan.rod_scans()["k_r"][-1])
    gathered, top = load(plan.gathered_run().folder), ladder.cr[-1]
    frames = last_frames(ladder, (0, 1, 2, TOP_CR))
    frames[f"(e) $CR$ = {top:g}, prepared"] = gathered.frames[-1]
    figure = style.new_figure(8.5, 4.4)
    tube_views(figure, plan, frames)
    from_gathered = averages(gathered, membranes.tube)["n_z"]
    from_all = mean_of_runs([from_gathered, *(own["n_z"][-1] for own in ladder.repeats)])
    assembled = "density mode − 3 × random > 0"
    tests = [
        (
            "At CR = 0 the rods lie along the tube",
            "S_z − 0.5 > 0",
            ladder.at("s_z", 0).minus(ALIGNED),
        ),
        (
            "At CR = 1 they lie round it",
            "−S_z − 0.5 > 0",
            ladder.at("s_z", 1).times(-1).minus(ALIGNED),
        ),
        (
            "At CR = 2 they line the edges of an elliptic tube",
            assembled,
            ladder.excess("n_theta", 2),
        ),
    ]
    axial = (
        ("At CR = 3.5 they also gather along the axis", from_all),
        ("At CR = 3.5 a prepared gathering persists", from_gathered),
    )
    tests += [
        (text, assembled, mode.minus(ladder.threshold) if top == TOP_CR else UNKNOWN)
        for text, mode in axial
    ]
    claims = [
        positive_in_all(text, expected, [found] if ladder.series.k_r == K_R else [])
        for text, expected, found in tests
    ]
    return Result(
        figure,
        inconclusive_misses(claims, too_small(plan)),
        f"N = {plan.particles} (paper: {N_SMALL}), k_r = {ladder.series.k_r:g}, after "
        f"{plan.rod_steps / TAU:g} τ from mixed, axial rods; from the end and from the side. "
        "(e) is not in the paper: its rods started in two stripes over half of the length.",
    )

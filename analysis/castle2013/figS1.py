"""Fig. S1: the Metropolis steps against the solutions of the Fokker-Planck equation."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from analysis.castle2013.plan import Castle2013
from analysis.castle2013.sites import Site, draw
from pyclathrin import load
from pyclathrin.core.arrays import Floats
from pyclathrin.models.subunit import Survey
from pyclathrin.pipeline.result import Result
from pyclathrin.run_folder.rates import read_record
from pyclathrin.view import style

LONG, SHORT = (10, 100, 1000), (0.01, 0.05, 0.1, 0.2, 0.3, 0.5, 1)  # ns, as in the deck
TIMES = {"free": LONG, "driven": LONG, "centred": SHORT, "displaced": SHORT}
TITLES = ("A  No force", "B  A force of 2 pN", "C  A spring, from 0", "D  A spring, from 0.2 nm")
MARKERS = {"gaussian": "o", "uniform": "s", "variable": "^"}
FIXED = ("gaussian", "uniform")
KINDS = dict.fromkeys(TIMES, FIXED) | {"free": tuple(MARKERS)}
START = 0.2


def make(plan: Castle2013) -> Result:
    run = plan.diffusion_run()
    site, knobs = Site(run), load(run.folder).metadata["knobs"]
    diffusion, spring = Survey().sites()["site"].mobility.mean, knobs["spring"]

    def theory(case: str, time: ArrayLike) -> tuple[Floats, Floats]:
        """Eqs. S11, S13 and S14: the mean and the variance."""
        spread = diffusion * np.asarray(time, dtype=float)
        if TIMES[case] == LONG:
            return spread * knobs["force"] * (case == "driven"), 2 * spread
        decay = np.exp(-spring * spread)
        return START * decay * (case == "displaced"), (1 - decay**2) / spring

    figure = style.new_figure(9.5, 5.6)
    panels = figure.subplots(2, 3).T.ravel()
    for axes, case, title in zip(panels, TIMES, TITLES, strict=False):
        times = LONG if TIMES[case] == LONG else (0.01, 0.1, 1)
        for time, colour in zip(times, (style.BLUE, style.RED, "black"), strict=True):
            ends = {
                kind: read_record(run.folder, "site", "diffusion", f"{case}_{kind}_{time}")
                for kind in KINDS[case]
            }
            mean, variance = map(float, theory(case, time))
            _distribution(axes, ends, mean, variance, colour, f"{time} ns")
        axes.set(title=title, xlabel="x (nm)", ylabel="probability density (1/nm)")
        axes.legend()

    table = pd.DataFrame(
        {"case": case, "steps": kind, "time": time, "quantity": name, "theory": float(exact)}
        | site.get(name, f"{case}_{kind}_{time}")._asdict()
        for case, times in TIMES.items()
        for kind in KINDS[case]
        for time in times
        for name, exact in zip(("mean", "variance"), theory(case, time), strict=True)
    )
    fine = np.linspace(0, 1, 200)
    labels = (("E", "mean", "nm"), ("F", "variance", "nm²"))
    for axes, curve, (letter, name, unit) in zip(
        panels[4:], theory("displaced", fine), labels, strict=True
    ):
        axes.plot(fine, curve, color="black")
        for kind in FIXED:
            points = [site.get(name, f"displaced_{kind}_{time}") for time in SHORT]
            draw(
                axes, SHORT, points, marker=MARKERS[kind], ls="", mfc="none", label=f"{kind} steps"
            )
        axes.set(title=f"{letter}  From 0.2 nm", xlabel="time (ns)", ylabel=f"{name} ({unit})")
        axes.legend()
    return Result(
        figure,
        [],
        "Circles: Gaussian steps; squares: uniform steps; triangles: Gaussian steps that grow with "
        "the distance from the start, as in the binding runs; lines: theory. "
        f"{knobs['trials']} trajectories for each time in A and B, and {knobs['spring_trials']} in "
        f"C to F. The other time steps are fixed: 1 ns, {knobs['drift_step']} ns, and the paper's "
        "shortest, "
        "4.6 ps. The diffusion coefficient and the spring are those of our reconstruction. "
        "Bars are 95% intervals.",
        table,
    )


def _distribution(
    axes: Axes, ends: dict[str, pd.DataFrame], mean: float, variance: float, colour: str, label: str
) -> None:
    edges, x = (mean + np.sqrt(variance) * np.linspace(-3.5, 3.5, n) for n in (14, 200))
    density = np.exp(-((x - mean) ** 2) / (2 * variance)) / np.sqrt(2 * np.pi * variance)
    axes.plot(x, density, color=colour, label=label)
    for kind in ends:
        found = np.histogram(ends[kind]["position"], edges)[0] / len(ends[kind]) / np.diff(edges)
        axes.plot(
            (edges[1:] + edges[:-1]) / 2, found, MARKERS[kind], color=colour, mfc="none", ms=3.5
        )

"""The most fragile vesicle of Fig. 7 or 8, followed in time."""

import numpy as np
from matplotlib.figure import FigureBase
from matplotlib.ticker import MaxNLocator

from analysis.noguchi2016.ladders import look
from analysis.noguchi2016.pictures import draw
from analysis.noguchi2016.plan import Noguchi2016
from pyclathrin import load
from pyclathrin.measure import membranes, topology
from pyclathrin.system import Frame

SNAPSHOTS = 3
MEASUREMENTS = 8  # after the quench, at least
COUNTS = {"genus": "handles", "open_edges": "open edges", "pieces": "pieces"}


class Course:
    def __init__(self, plan: Noguchi2016, sign: int) -> None:
        self.plan, self.sign = plan, sign
        spec = plan.fragile_run(sign)
        self.run = load(spec.folder)
        self.quench_step = spec.knobs["settle_steps"]
        last_before = self.quench_step // spec.knobs["dump_every"]
        every = max((len(self.run.frames) - last_before) // MEASUREMENTS, 1)
        table = self.run.measure(shape_of, every=every)
        table["tau"] = plan.rupture_tau(table["step"] - self.quench_step)
        self.table = table[table["tau"] > 0]

    def draw(self, figure: FigureBase, letter: str) -> None:
        *pictures, axes = figure.subplots(1, SNAPSHOTS + 1)
        shown = np.linspace(0, len(self.table) - 1, SNAPSHOTS).round().astype(int)
        for picture, row in zip(pictures, self.table.iloc[shown].itertuples(), strict=True):
            draw(picture, self.plan, self.run.frames[row.frame], see_through=False)
            picture.set_title(rf"$t$ = {row.tau:.2g} $\tau$", size=8)
        for number, (column, label) in enumerate(COUNTS.items()):
            axes.plot(self.table["tau"], self.table[column], label=label, **look(number))
        most = self.table[list(COUNTS)].max(axis=None)
        axes.set(xlabel=r"$t$ ($\tau$)", ylabel="number", ylim=(-0.2, 1.7 * most + 0.2))
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
        axes.legend(loc="upper left", fontsize=7)
        figure.suptitle(
            f"({letter}) Not in the paper: one run in time, at "
            r"$\Gamma r_\mathrm{rod}$ = 44, $k_r$ = 8, $\phi$ = 0.8",
            size=9,
        )


def shape_of(frame: Frame) -> dict[str, float]:
    """The mean of u · r is 3 V / A on a closed surface, and negative if it is inside out."""
    sidedness = np.sum(frame.directors * membranes.centred(frame), axis=1).mean()
    return {**vars(topology.of_frame(frame)), "sidedness": float(sidedness)}

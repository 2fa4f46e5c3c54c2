"""One look for every plot."""

from typing import Any

import matplotlib
import matplotlib.rcsetup
from matplotlib.figure import Figure

# The palette of Okabe and Ito, which colour-blind readers can tell apart.
ORANGE, SKY, GREEN, YELLOW = "#E69F00", "#56B4E9", "#009E73", "#F0E442"
BLUE, RED, PURPLE, GREY = "#0072B2", "#D55E00", "#CC79A7", "#8C8C8C"
PALETTE = (BLUE, RED, GREEN, PURPLE, ORANGE, SKY)
COAT = "#E8C266"

_SETTINGS: Any = {
    "font.size": 9,
    "axes.prop_cycle": matplotlib.rcsetup.cycler(color=PALETTE),
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "figure.constrained_layout.h_pad": 0.08,  # less clips the titles of square panels
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 4.5,
    "errorbar.capsize": 2,
    "pdf.fonttype": 42,  # text stays text
    "savefig.dpi": 220,
}


def new_figure(width: float, height: float) -> Figure:
    """Return a figure of this size in inches, and set the style. It needs no screen."""
    matplotlib.rcParams.update(_SETTINGS)
    return Figure(figsize=(width, height), layout="constrained")

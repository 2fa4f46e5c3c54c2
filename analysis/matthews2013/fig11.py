"""Fig. 11: the vectors and angles of one bond, and how far a free triskelion bends."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Arc, Circle
from scipy.spatial.transform import Rotation

from analysis.matthews2013.plan import SOFTEST, WARM_UP, Matthews2013
from pyclathrin import load
from pyclathrin.core.arrays import Floats
from pyclathrin.measure.statistics import Estimate, mean_of_series
from pyclathrin.models.patchy import PUBLISHED, tables
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import close_to
from pyclathrin.pipeline.result import Result
from pyclathrin.system import System
from pyclathrin.view import style

COLOURS = (style.BLUE, style.RED)
ROUNDING = 0.5  # the paper gives the angle to one degree


def make(plan: Matthews2013) -> Result:
    run = load(plan.monomer_run().folder)
    frames = run.frames[int(WARM_UP * len(run.frames)) + 1 :]
    angles = np.degrees([_bending_angles(frame) for frame in frames])
    mean_square = mean_of_series(np.mean(angles**2, axis=1))
    root = np.sqrt(mean_square.value)
    typical = Estimate(root, mean_square.error / (2 * root), mean_square.dof)

    figure = style.new_figure(8.0, 3.2)
    side, along, histogram = figure.subplots(1, 3, width_ratios=[1.35, 1, 1.15])
    _sketch(side, along)
    histogram.hist(angles.ravel(), 30, density=True, color=style.SKY, label="simulation")
    theta = np.linspace(0, np.radians(10), 200)
    density = SOFTEST * np.sin(theta) * np.exp(-SOFTEST * (1 - np.cos(theta)))
    histogram.plot(np.degrees(theta), np.radians(density), color="black", label="Boltzmann")
    histogram.set(xlabel=r"$\theta$ (degrees)", ylabel="density (per degree)", xlim=(0, 10))
    histogram.set_title(rf"(c) free triskelion, $\kappa$ = {SOFTEST:g} $k_BT$")
    histogram.legend(handlelength=1)
    text = f"At κ = {SOFTEST:g} a joint typically bends by about 3° (root mean square)"
    return Result(
        figure,
        checks([close_to(text, typical, 3, ROUNDING, "degrees")]),
        "(a, b) The B–C bond from the model's vectors, with both beads turned far from rest. "
        "Circles end the bending vectors, diamonds the torsion vectors. (c) is not in the paper: "
        f"all 24 bending angles over {frames[-1].time:g} t₀, beside the density of one free joint.",
    )


def _bending_angles(frame: System) -> Floats:
    inner, outer = frame.bonds.T
    bonds = frame.unwrapped[outer] - frame.unwrapped[inner]
    bonds /= np.linalg.norm(bonds, axis=1, keepdims=True)
    turns = Rotation.from_quat(frame.quaternions, scalar_first=True)
    kinds = [PUBLISHED.bond_types[kind] for kind in frame.bond_types]
    outward = turns[inner].apply([tables.unit(kind.outward) for kind in kinds])
    inward = turns[outer].apply([tables.unit(kind.inward) for kind in kinds])
    cosines = np.sum(np.vstack([outward * bonds, -inward * bonds]), axis=1)
    return np.asarray(np.arccos(np.clip(cosines, -1, 1)))


def _sketch(side: Axes, along: Axes) -> None:
    bond = next(kind for kind in PUBLISHED.bond_types if kind.label == "BC")
    outward, first_twist = tables.unit(bond.outward), tables.unit(tables.BOND_TWIST["B"])
    # The bond lies along x. Each bead is spun about its bending vector, then tilted in the page.
    upright = Rotation.align_vectors([[1, 0, 0], [0, 1, 0]], [outward, first_twist], [np.inf, 1])[0]
    centres = np.array([[0, 0], [tables.BOND_LENGTH, 0]])
    ends = [(bond.inner, bond.outward, (-25, 0, -32)), (bond.outer, bond.inward, (25, 0, 28))]
    twist_angles = []
    side.plot(*centres.T, color="black", linestyle="--", linewidth=0.8)
    for k, (bead, vector, turn) in enumerate(ends):
        pose = Rotation.from_euler("xyz", turn, degrees=True) * upright
        bend, twist = pose.apply([tables.unit(vector), tables.unit(tables.BOND_TWIST[bead])])
        side.add_patch(Circle(centres[k], 0.5, color=COLOURS[k], alpha=0.13, linewidth=0))
        side.text(centres[k, 0] + (0.62 * k - 0.31), -0.15, bead, size=12, ha="center")
        _vector(side, centres[k], 0.42 * bend[:2], "o", COLOURS[k])
        _vector(side, centres[k], 0.62 * twist[:2], "D", COLOURS[k])
        heading = np.degrees(np.arctan2(bend[1], bend[0])) % 360
        _angle(side, centres[k], heading, 180 if k else 360, 0.22, rf"$\theta_{k + 1}$")
        _vector(along, np.zeros(2), 0.62 * twist[[2, 1]], "D", COLOURS[k])
        twist_angles.append(np.degrees(np.arctan2(twist[1], twist[2])))
    along.add_patch(Circle((0, 0), 0.5, color=style.GREY, alpha=0.2, linewidth=0))
    _angle(along, np.zeros(2), twist_angles[0], twist_angles[1], 0.25, r"$\psi_{12}$")
    side.set(title="(a) from the side", xlim=(-0.55, 1.37), ylim=(-0.6, 0.7), aspect="equal")
    along.set(title="(b) along the bond", xlim=(-0.7, 0.7), ylim=(-0.6, 0.7), aspect="equal")
    side.set_axis_off()
    along.set_axis_off()


def _vector(axes: Axes, start: Floats, arm: Floats, marker: str, colour: str) -> None:
    axes.plot(*np.array([start, start + arm]).T, color=colour, marker=marker, markevery=[1], ms=6)


def _angle(axes: Axes, centre: Floats, a: float, b: float, radius: float, label: str) -> None:
    x, y = centre
    axes.add_patch(Arc((x, y), 2 * radius, 2 * radius, theta1=min(a, b), theta2=max(a, b)))
    middle, reach = np.radians((a + b) / 2), radius + 0.09
    axes.text(
        x + reach * np.cos(middle), y + reach * np.sin(middle), label, ha="center", va="center"
    )

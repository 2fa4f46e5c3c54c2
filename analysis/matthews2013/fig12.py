"""Fig. 12: the search for a triskelion that fits the barrel."""

from itertools import combinations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.spatial.transform import Rotation

from analysis.matthews2013.plan import COLOURS, Matthews2013
from analysis.matthews2013.searches import START, design_from
from pyclathrin import load
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.core.arrays import Floats
from pyclathrin.measure import cages
from pyclathrin.measure.statistics import Estimate, mean_of_values
from pyclathrin.models import patchy
from pyclathrin.models.patchy import PUBLISHED, Shape, assembly, contacts, tables
from pyclathrin.pipeline.claims import (
    Claim,
    close_to,
    rising,
    untested,
)
from pyclathrin.pipeline.result import Result
from pyclathrin.protocols.design import thermal_average
from pyclathrin.system import System
from pyclathrin.view import style
from pyclathrin.view.raytrace import Camera
from pyclathrin.view.snapshot import scene_of

BARREL, IDEAL = -310.0, -324.0
SPREAD = {"beads": (0.007, "σ"), "patches": (0.004, "π"), "torsion vectors": (0.06, "π")}


def make(plan: Matthews2013) -> Result:
    specs = plan.searches.runs
    runs = [load(spec.folder) for spec in specs]
    averages = [thermal_average(run) for run in runs]
    table = pd.DataFrame(
        (
            spec.knobs["cold"],
            spec.repeat,
            energy,
            shape.bond_length,
            *_differences(shape, PUBLISHED),
        )
        for spec, (shape, energy) in zip(specs, averages, strict=True)
    ).set_axis(["kt", "repeat", "energy", "bond_length", *(f"{k} off" for k in SPREAD)], axis=1)
    best, other = design_from(plan.searches.coldest), design_from(plan.searches.icosahedron)
    sixty = assembly.relaxed_cage(polyhedra.cage_of("truncated-icosahedron"), PUBLISHED).energy

    figure = style.new_figure(9.5, 6.6)
    panels = figure.subplots(2, 3).ravel()
    _cage(
        panels[0], runs[0].frame(0), plan.pixels * 2 // 3, "(a) the start, on a barrel's vertices"
    )
    found = patchy.cage("barrel", shape=best.shape, leg_stiffness="rigid")
    _cage(panels[1], found, plan.pixels * 2 // 3, "(a) after the search")
    _contacts(panels[2], found)
    _shapes(panels[3], runs[0].frame(0), best.shape)
    for run, spec in zip(runs, specs, strict=True):
        colour = COLOURS[plan.searches.temperatures.index(spec.knobs["cold"]) % len(COLOURS)]
        label = None if spec.repeat else f"kT = {spec.knobs['cold']:g} ε$_{{tt}}$"
        panels[4].plot(run.thermo["step"], run.thermo["f_search[1]"], color=colour, linewidth=0.7)
        panels[5].plot(run.thermo["step"], run.thermo["pe"], color=colour, lw=0.7, label=label)
    panels[4].axhline(PUBLISHED.bond_length, color=style.GREY, ls="--")
    panels[4].set(title="(f) bond length; the paper's dashed", xlabel="sweep", ylabel="d (σ)")
    panels[5].set(
        title="energy", xlabel="sweep", ylabel=r"$U_{tt}$ ($\epsilon_{tt}$)", ylim=(-313, -295)
    )
    panels[5].legend()
    return Result(
        figure,
        _claims(plan, averages),
        f"{len(specs)} searches of {plan.searches.steps} sweeps, cooled during the first half and "
        f"averaged over the last quarter. {START} The paper's sketches (c) to (f) of the moves are "
        f"replaced by what the moves did. A gradient finish gives {best.energy:.1f} ε_tt, of an "
        f"ideal {IDEAL:g}. Not in the paper: a search on the truncated icosahedron gives "
        f"{other.energy:.1f} ε_tt, where the paper's triskelion has {sixty:.1f}.".replace(
            " -", " −"
        ),
        table,
    )


def _differences(a: Shape, b: Shape) -> Floats:
    """Return the largest distance between beads, and angles between patches and torsion vectors."""
    cosines = np.array([np.sum(a.site(p) * b.site(p), axis=1) for p in tables.PATCHES])
    apart = np.linalg.norm(a.rest_positions - b.rest_positions, axis=1).max()
    return np.array([apart, *np.arccos(np.clip(cosines.min(axis=0), -1, 1)) / np.pi])


def _claims(plan: Matthews2013, averages: list[tuple[Shape, float]]) -> list[Claim]:
    energies = [energy for _, energy in averages]
    means = list(map(mean_of_values, np.reshape(energies, (-1, plan.searches.repeats))))
    claims = [
        close_to("Searches end near −310 ε_tt", mean_of_values(energies), BARREL, 1, "ε_tt"),
        rising("The energy rises with the temperature", means, "ε_tt"),
    ]
    pairs = [_differences(a[0], b[0]) for a, b in combinations(averages, 2)]
    for column, (name, (limit, unit)) in enumerate(SPREAD.items()):
        text = f"All searches agree: the largest difference of their {name}"
        if pairs:
            claims.append(
                close_to(text, Estimate(np.max(pairs, axis=0)[column], 0), 0, limit, unit)
            )
        else:
            claims.append(untested(text, f"0 ± {limit} {unit}", "there is one search"))
    return [*claims[:2], *plan.searches.of_agreement(claims[2:])]


def _cage(axes: Axes, system: System, pixels: int, title: str) -> None:
    positions = system.unwrapped
    hubs, centre = positions[system.types == 0], positions.mean(axis=0)
    neighbour = int(np.argsort(np.linalg.norm(hubs - hubs[0], axis=1))[1])
    camera = Camera.fitting(centre[None], 7.0, hubs[0] + hubs[neighbour] - 2 * centre)
    axes.imshow(
        scene_of(system, positions, {0: style.RED, neighbour: style.BLUE}).render(camera, pixels)
    )
    axes.set(title=title)
    axes.set_axis_off()


def _from_outside(points: Floats) -> Floats:
    across = tables.unit(np.cross(tables.AXIS, (0, 1, 0)))
    return np.asarray(points @ np.column_stack([across, np.cross(across, tables.AXIS)]))


def _skeleton(
    axes: Axes, beads: Floats, colour: str, label: str | None = None, **look: str
) -> None:
    for leg in range(3):
        line = _from_outside(beads[[0, *range(4 * leg + 1, 4 * leg + 5)]])
        axes.plot(*line.T, marker="o", color=colour, label=None if leg else label, **look)  # type: ignore[arg-type]
    axes.set(aspect="equal", xlabel="x (σ)", ylabel="y (σ)")


def _contacts(axes: Axes, cage: System) -> None:
    pair = [0, min(cages.hub_graph(cage)[0])]
    hub_frame = Rotation.from_quat(cage.quaternions[0], scalar_first=True).inv()
    beads = hub_frame.apply(cage.unwrapped - cage.unwrapped[0])
    for molecule, colour in zip(pair, (style.RED, style.BLUE), strict=True):
        _skeleton(axes, beads[cage.molecules == molecule], colour)
    shape = dict(cage.components[0].model)["shape"]
    turns = Rotation.from_quat(cage.quaternions, scalar_first=True).as_matrix()
    pairs = contacts.close_pairs(cage.unwrapped, cage.molecules, tables.CUTOFF, None)
    pairs = pairs[np.isin(cage.molecules[pairs], pair).all(axis=1)]
    for patches in tables.ATTRACTING_PATCHES:
        ends = contacts.pairs_with(patches, pairs, cage.types)
        sites = (
            shape.site(p) @ turns[k].swapaxes(1, 2) for p, k in zip(patches, ends.T, strict=True)
        )
        energies = contacts.attraction(np.diff(cage.unwrapped[ends], axis=1)[:, 0], *sites).energy
        for bound in ends[energies < -tables.LINK_THRESHOLD]:
            axes.plot(*_from_outside(beads[bound]).T, color="black", lw=2.5, zorder=0)
    axes.set_title("(b) bound beads of two neighbours")


def _shapes(axes: Axes, start: System, found: Shape) -> None:
    _skeleton(axes, dict(start.components[0].model)["shape"].rest_positions, style.GREY, "start")
    _skeleton(axes, found.rest_positions, style.RED, "found")
    _skeleton(axes, PUBLISHED.rest_positions, "black", "paper", linestyle="none", fillstyle="none")
    axes.set_title("(c) the shape, from outside the cage")
    axes.legend(loc="upper right", fontsize=7)

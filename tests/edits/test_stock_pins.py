"""Stock fixes that hold atoms, or move them themselves."""

import numpy as np
import pytest
from support.edited_runs import MOVES, VERTEX_MOVES, output_of
from support.edits import Edit, on_each_model

PINNED = "group pinned id 1:3\n"
DYNAMICS = ("patchy", "meshless", "mesh vesicle")
ROUNDING = 1e-5  # of positions in a trajectory


def held(*forbidden, count=3):
    """The first `count` atoms do not move along the `forbidden` directions, but all else does."""

    def check(folder):
        shifts = output_of(folder).shifts
        along = np.abs(shifts @ np.transpose(forbidden))
        assert along[:count].max() < ROUNDING
        assert np.median(along[count:]) > 100 * ROUNDING
        if len(forbidden) < 3:
            assert np.linalg.norm(shifts[:count], axis=1).max() > 100 * ROUNDING

    return check


def frozen(count):
    def check(folder):
        run = output_of(folder)
        start, end = (f.table("quatw quati quatj quatk") for f in run.frames)
        assert np.abs(run.shifts[:count]).max() < ROUNDING
        assert np.abs(np.sum(start * end, axis=1))[:count] == pytest.approx(1, abs=1e-7)
        assert np.abs(end - start)[count:].max() > 0.01

    return check


def held_in_region(folder):
    run = output_of(folder)
    x = run.frames[0].columns["x"] / run.frames[0].box[0]
    assert np.abs(run.shifts[(x > 0.05) & (x < 0.45)]).max() < ROUNDING
    assert np.linalg.norm(run.shifts[(x > 0.55) & (x < 0.95)], axis=1).min() > 100 * ROUNDING


def dragged(folder):
    assert output_of(folder).shifts[:3] == pytest.approx(np.tile([0, 0, 0.02], (3, 1)), abs=1e-5)


def moved_as_one(folder):
    shifts = output_of(folder).shifts[:3]
    assert np.ptp(shifts, axis=0).max() < ROUNDING < np.abs(shifts).max() / 100


def centre_held(folder):
    shifts = output_of(folder).shifts[:13]
    assert np.abs(shifts.mean(axis=0)).max() < ROUNDING < np.abs(shifts).max() / 100


EDITS = [
    Edit(
        "`fix setforce 0 0 0`",
        "The atoms stay where they are, under the thermostat and under Monte Carlo moves. They may "
        "still turn, and under a barostat they scale with the box.",
        PINNED + "fix pin pinned setforce 0 0 0",
        (*DYNAMICS, "patchy Monte Carlo", "mesh sheet", "segmented", "coated pit"),
        held(*np.eye(3)),
        knobs=MOVES,
    ),
    Edit(
        "`fix setforce NULL NULL 0`",
        "The atoms keep their height, and move freely along x and y.",
        PINNED + "fix pin pinned setforce NULL NULL 0",
        ("patchy Monte Carlo", "meshless", "segmented", "coated pit"),
        held([0, 0, 1]),
    ),
    Edit(
        "`fix setforce` under `fix mesh/mc`",
        "The moves leave the pinned vertices where they are.",
        VERTEX_MOVES + PINNED + "fix pin pinned setforce 0 0 0",
        ("mesh vesicle",),
        held(*np.eye(3)),
    ),
    Edit(
        "`fix setforce` with `velocity set`",
        "The atoms keep the velocity that they have, so they are dragged at a steady speed.",
        PINNED + "velocity pinned set 0 0 0.1\nfix pin pinned setforce 0 0 0",
        ("meshless",),
        dragged,
    ),
    Edit(
        "`fix setforce` with `region`",
        "The atoms in the region feel no force and no thermostat.",
        "region left block INF $(lx/2) INF INF INF INF\nfix pin all setforce 0 0 0 region left",
        ("mesh vesicle",),
        held_in_region,
    ),
    Edit(
        "`fix setforce` with `region`, under Monte Carlo moves",
        "The run stops when an atom enters the region, since it could never leave. Pin a group.",
        VERTEX_MOVES
        + "region left block INF $(lx/2) INF INF INF INF\nfix pin all setforce 0 0 0 region left",
        ("mesh vesicle",),
        refused=r"fix pin \(setforce\) pins other atoms",
    ),
    Edit(
        "`fix setforce` with a force that is not zero, under Monte Carlo or Brownian moves",
        "The moves have no inertia with which to follow it, so it is refused.",
        PINNED + "fix pin pinned setforce 0 0 1",
        ("patchy Monte Carlo", "segmented"),
        refused=r"fix pin \(setforce\) sets a force other than zero",
    ),
    Edit(
        "`fix setforce` on beads of AP2 that can click",
        "A click would carry the bead along, so it is refused. Hubs and nodes can be pinned.",
        "fix pin proteins setforce 0 0 0",
        ("segmented",),
        refused=r"fix pin \(setforce\) pins atom \d+, a bead",
    ),
    Edit(
        "`fix setforce` on a whole rigid molecule",
        "Its centre stays, but it still turns, as under the stock `fix rigid`. Use `fix freeze`.",
        "group pinned molecule 1\nfix pin pinned setforce 0 0 0",
        ("rigid patchy",),
        centre_held,
    ),
    Edit(
        "`fix freeze`",
        "The atoms neither move nor turn.",
        "group pinned id 1:13\nfix pin pinned freeze",
        ("rigid patchy", "patchy Monte Carlo", "meshless"),
        frozen(13),
    ),
    Edit(
        "`fix planeforce`",
        "Each atom stays in its plane.",
        PINNED + "fix pin pinned planeforce 1 2 2",
        ("patchy", "patchy Monte Carlo", "segmented"),
        held([1, 2, 2]),
    ),
    Edit(
        "`fix lineforce`",
        "Each atom stays on its line.",
        PINNED + "fix pin pinned lineforce 1 1 0",
        ("mesh vesicle",),
        held([1, -1, 0], [0, 0, 1]),
    ),
    Edit(
        "`fix aveforce`",
        "The atoms share their forces and their random kicks, and so move as one.",
        PINNED + "fix pin pinned aveforce 0 0 0",
        ("mesh vesicle",),
        moved_as_one,
    ),
    Edit(
        "`fix aveforce` under Monte Carlo or Brownian moves",
        "The moves cannot keep atoms together, so it is refused. The barostat allows it along z.",
        PINNED + "fix pin pinned aveforce 0 0 0",
        ("patchy Monte Carlo", "mesh sheet", "segmented"),
        refused=r"fix pin \(aveforce\)",
        knobs=MOVES,
    ),
    Edit(
        "`fix move`",
        "The atoms follow the path that it sets, and our thermostat only turns them.",
        PINNED + "fix drag pinned move linear 0 0 0.1",
        ("mesh vesicle",),
        dragged,
    ),
    Edit(
        "`fix move` under Monte Carlo or Brownian moves",
        "It would undo the moves, so it is refused. Use `fix setforce`.",
        PINNED + "fix drag pinned move linear 0 0 0",
        ("patchy Monte Carlo", "mesh sheet", "segmented"),
        refused=r"fix drag \(move\)",
    ),
    Edit(
        "`fix nve` on atoms that a fix already moves",
        "They would take each step twice, so it is refused. Remove the first fix with `unfix`.",
        "fix again all nve",
        ("patchy", "coated pit"),
        refused=r"fix again \(nve\)",
    ),
    Edit(
        "`fix enforce2d`",
        "Our models need three dimensions, so LAMMPS refuses it. Use `fix setforce NULL NULL 0`.",
        "fix flat all enforce2d",
        ("meshless",),
        refused="fix enforce2d",
    ),
]


@on_each_model(EDITS)
def test_edit(edit, model, tmp_path):
    edit.attempt(model, tmp_path)

"""fix srd/coupled follows one trajectory, however the work is divided or interrupted."""

import numpy as np
import pytest
from support.lammps import run_deck
from support.solvent import box, fix, record_start, saved, thermo

from pyclathrin import SimulationError

LENGTHS = (15, 17, 19)  # large enough for two threads
START = box(LENGTHS, 200, timestep=0.05)
KEYWORDS = "force 0.01 0 0.02 force/sine 0.05"
FIX = fix(KEYWORDS, every=1000)
RESUME = "read_restart state.restart\natom_modify sort 0 0\nfix move all nve\n"


def in_order(state):
    """`create_atoms` numbers the atoms rank by rank, so the solutes are told apart by place."""
    positions = state.solute_positions % LENGTHS
    order = np.argsort(positions[:, 0])
    return state.positions, state.velocities, positions[order], state.solute_velocities[order]


def assert_same(state, expected):
    for actual, wanted in zip(in_order(state), in_order(expected), strict=True):
        np.testing.assert_allclose(actual, wanted, rtol=0, atol=1e-10)


@pytest.fixture(scope="module")
def straight():
    return saved(START + FIX + "run 20")


@pytest.mark.parametrize(("ranks", "threads"), [(1, 2), (2, 1), (4, 1)])
def test_ranks_and_threads_agree(straight, ranks, threads):
    assert_same(saved(START + FIX + "run 20", ranks=ranks, threads=threads), straight)


def test_more_ranks_than_cells():
    deck = box(3) + fix("cell 3 density 20", every=5) + "run 5"
    np.testing.assert_allclose(thermo(deck, ranks=2), thermo(deck), atol=1e-12)


def test_several_runs_and_output_change_nothing(straight):
    runs = "run 0\nrun 7\nrun 5 post no\nrun 8 pre no"
    assert_same(saved(START + fix(KEYWORDS, every=1) + runs), straight)


@pytest.mark.parametrize(("writers", "readers", "step"), [(1, 1, 9), (2, 1, 10), (1, 2, 10)])
def test_a_restart_keeps_the_solvent(straight, tmp_path, writers, readers, step):
    saved(START + FIX + f"run {step}", tmp_path, ranks=writers)
    assert_same(saved(RESUME + FIX + "run 20 upto", tmp_path, ranks=readers), straight)


def test_a_restart_from_before_the_first_run(straight, tmp_path):
    run_deck(START + FIX + "write_restart state.restart\n", tmp_path)
    assert_same(saved(RESUME + FIX + "run 20", tmp_path), straight)


def test_a_checkpoint_keeps_the_solvent(straight, tmp_path):
    keep = "fix keep all checkpoint 4 state.restart stop now\nrun 20 upto\n"
    (tmp_path / "now").touch()
    assert "Stopped on request at step 4" in run_deck(START + FIX + keep, tmp_path)
    assert_same(saved(RESUME + FIX + keep, tmp_path), straight)


def test_a_restart_of_another_solvent_or_format_is_refused(tmp_path):
    saved(box(4, 1) + fix() + "run 1", tmp_path)
    with pytest.raises(SimulationError, match=r"holds 320 particles .* asks for 384 particles"):
        run_deck(RESUME + fix("density 6"), tmp_path)
    raw = bytearray((tmp_path / "state.restart").read_bytes())
    raw[record_start(raw)] = 2
    (tmp_path / "state.restart").write_bytes(raw)
    with pytest.raises(SimulationError, match="holds format 2, but this pyclathrin reads format 1"):
        run_deck(RESUME + fix(), tmp_path)

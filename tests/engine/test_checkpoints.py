import os
import re
import resource
import signal
import subprocess
import sys

import numpy as np
import pytest
from support.command import wait_until
from support.edits import insert

from pyclathrin import InputError, SimulationError, add_ladder, load
from pyclathrin.engine.launch import start_process
from pyclathrin.engine.runner import run_folder
from pyclathrin.protocols.examples import find_example

pytestmark = pytest.mark.filterwarnings("ignore:.*cut off")  # runs are read while they write

OUTPUT = {"thermo_every": 10, "dump_every": 20}


def new_folder(path, **knobs):
    return find_example("cage").write(path, {"cage": "mini-coat"} | OUTPUT | knobs)


def plain_lmp(folder, *arguments):
    process = start_process(["-in", "in.lammps", *arguments], folder)
    return process.communicate()[0], process.returncode


def assert_complete(folder, steps):
    run = load(folder)
    assert run.thermo["step"].tolist() == list(range(0, steps + 1, 10))
    assert [frame.step for frame in run.frames] == list(range(0, steps + 1, 20))
    # The files themselves are clean, not just our reading of them.
    assert (folder / "trajectory.lammpstrj").read_text().count("TIMESTEP") == len(run.frames)
    rows = re.findall(r"(?m)^ *\d+(?: +-?\d\S*){3,} *$", (folder / "thermo.log").read_text())
    assert len(rows) == len(run.thermo)


@pytest.mark.parametrize("leg_stiffness", [800, "rigid"])
def test_a_resumed_run_follows_the_unbroken_one(tmp_path, leg_stiffness):
    unbroken, resumed = (new_folder(tmp_path / n, leg_stiffness=leg_stiffness) for n in "ab")
    run_folder(unbroken, {"steps": 120})
    run_folder(resumed, {"steps": 50})
    run_folder(resumed, {"steps": 80}, ranks=2)
    run_folder(resumed, {"steps": 120})
    run_folder(resumed)
    assert_complete(resumed, 120)
    # For rigid bodies friction is a force, which a restart takes at the whole step's velocity.
    tolerance = 1e-5 if leg_stiffness == 800 else 5e-3
    np.testing.assert_allclose(
        load(resumed).system().unwrapped, load(unbroken).system().unwrapped, atol=tolerance
    )


def test_kill_9_at_random_moments_loses_and_doubles_nothing(tmp_path):
    folder = new_folder(tmp_path / "run")
    trajectory, random = folder / "trajectory.lammpstrj", np.random.default_rng(0)
    for attempt in range(1, 7):
        often = ["-var", "checkpoint_seconds", str(0.02 * (attempt % 2))]
        with start_process(["-in", "in.lammps", *often], folder) as process:
            size = attempt * 600_000 + random.integers(100_000)
            wait_until(lambda size=size: trajectory.exists() and trajectory.stat().st_size > size)
            process.kill()
        assert len(load(folder).frames) > 5  # a crashed run loads too
    steps = 20 * (int(load(folder).thermo["step"].max()) // 20 + 5)
    assert plain_lmp(folder, "-var", "steps", str(steps))[1] == 0
    assert_complete(folder, steps)


def start_command(folder):
    process = subprocess.Popen(
        [sys.executable, "-m", "pyclathrin", "run", folder], stderr=subprocess.PIPE, text=True
    )
    wait_until(lambda: (folder / "trajectory.lammpstrj").exists() and len(load(folder).frames) > 2)
    return process


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_stops_at_a_checkpoint(tmp_path, number):
    folder = new_folder(tmp_path / "run", steps=10**7)
    with start_command(folder) as process:
        try:
            with pytest.raises(InputError, match="another command is running it"):
                run_folder(folder)
        finally:
            os.kill(process.pid, number)
        message = process.communicate(timeout=60)[1]
    reached = int(load(folder).thermo["step"].max())
    assert process.returncode == 1
    assert f"Stopped on request at step {reached}." in message
    steps = 20 * (reached // 20 + 2)
    run_folder(folder, {"steps": steps})
    assert_complete(folder, steps)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a parent-death signal")
def test_killing_the_command_leaves_no_simulation_behind(tmp_path):
    folder = new_folder(tmp_path / "run", steps=10**7)
    with start_command(folder) as process:
        process.kill()

    def runs_again():
        try:
            run_folder(folder, {"steps": 40})
        except InputError:
            return False
        return True

    wait_until(runs_again)
    assert_complete(folder, 40)


@pytest.fixture
def started(tmp_path):
    folder = new_folder(tmp_path / "run", steps=40)
    run_folder(folder)
    return folder


@pytest.mark.parametrize(
    ("knobs", "message"),
    [
        ({"eps_tt": "6"}, "was built with eps_tt = 5.0"),
        ({"seed": "2"}, "has started with seed = 1"),
        ({"steps": "20"}, "has reached step 40"),
        ({"stesp": "80"}, "Did you mean 'steps'"),
    ],
)
def test_knobs_that_can_no_longer_take_effect(started, knobs, message):
    deck = (started / "in.lammps").read_text()
    with pytest.raises(InputError, match=message):
        run_folder(started, {"steps": "60"} | knobs)
    assert (started / "in.lammps").read_text() == deck


def test_unchanged_knobs_and_new_comments_are_fine(started):
    with (started / "system.lammps").open("a") as file:
        file.write("# a note\n")
    run_folder(started, {"eps_tt": "5", "seed": "1", "damp": "0.20", "steps": "60"})
    assert_complete(started, 60)


def test_plain_lmp_refuses_another_variable(started):
    screen, status = plain_lmp(started, "-var", "seed", "2")
    assert status != 0
    assert "written with seed = 1, not 2" in screen
    assert_complete(started, 40)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("system.lammps", "epsilon 5", "epsilon 6", "system.lammps has changed"),
        ("output.lammps", "fix checkpoint all", "fix other all", "output.lammps has changed"),
    ],
)
def test_edited_inputs_are_refused_and_nothing_is_lost(started, file, old, new, message):
    (started / file).write_text((started / file).read_text().replace(old, new))
    with pytest.raises(SimulationError, match=message):
        run_folder(started)
    assert_complete(started, 40)


def test_a_shortened_trajectory_is_refused(started):
    os.truncate(started / "trajectory.lammpstrj", 100)
    with pytest.raises(SimulationError, match="missing or shorter"):
        run_folder(started)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_keeps_the_last_checkpoint(started):
    checkpoint = (started / "checkpoint.restart").read_bytes()
    (started / "checkpoint.restart.partial").symlink_to("/dev/full")
    with pytest.raises(SimulationError):
        run_folder(started, {"steps": 100})
    assert (started / "checkpoint.restart").read_bytes() == checkpoint
    (started / "checkpoint.restart.partial").unlink()
    run_folder(started)
    assert_complete(started, 100)


def test_the_same_seed_gives_the_same_files(tmp_path):
    outputs = []
    for name, seed in (("a", 3), ("b", 3), ("c", 4)):
        run_folder(folder := new_folder(tmp_path / name, steps=60, seed=seed), ranks=2)
        outputs.append((folder / "trajectory.lammpstrj").read_text())
    assert outputs[0] == outputs[1] != outputs[2]
    record = load(folder).metadata
    assert record["format_version"] == 1
    assert record["versions"].keys() == {"pyclathrin", "lammps"}
    assert record["launches"][0]["knobs"]["seed"] == 4


def test_a_run_goes_on_with_the_variables_of_its_command_line(tmp_path):
    folder, expected = new_folder(tmp_path / "a", steps=60), new_folder(tmp_path / "b", steps=60)
    given = ["-var", "seed", "5", "-var", "timestep", "0.004", "-var", "steps", "20"]
    assert plain_lmp(folder, *given)[1] == 0
    assert {"seed": 5, "timestep": 0.004, "steps": 20}.items() < load(folder).metadata[
        "knobs"
    ].items()
    with pytest.raises(InputError, match="has started with seed = 5"):
        run_folder(folder, {"seed": 1})
    run_folder(folder, {"seed": 5, "steps": 40})
    run_folder(folder, {"steps": 60})
    assert load(folder).metadata["launches"][-1]["knobs"]["timestep"] == 0.004
    assert plain_lmp(expected, *given[:6])[1] == 0
    np.testing.assert_allclose(load(folder).thermo["pe"], load(expected).thermo["pe"], atol=1e-2)


@pytest.mark.parametrize("with_fix_resume", [True, False])
def test_a_plain_lmp_keeps_all_others_out_of_its_folder(tmp_path, with_fix_resume):
    folder = new_folder(tmp_path / "run", steps=10**7)
    insert(folder, "fix steps all print 10 '$(step)' file steps.txt screen no")
    if not with_fix_resume:
        system = folder / "system.lammps"
        system.write_text(system.read_text().replace("fix resume", "#"))
    with start_process(["-in", "in.lammps", "-screen", "none"], folder) as process:
        try:
            wait_until(lambda: (folder / "trajectory.lammpstrj").exists())
            assert "another simulation is running in this folder" in plain_lmp(folder)[0]
            for command in (run_folder, lambda path: add_ladder(path, "eps_tt", [5, 6])):
                with pytest.raises(InputError, match="another command is running it"):
                    command(folder)
        finally:
            (folder / "stop").touch()
    assert process.returncode == 0
    steps = load(folder).thermo["step"].tolist()
    assert steps == list(range(0, steps[-1] + 1, 10))
    if with_fix_resume:
        assert np.loadtxt(folder / "steps.txt").tolist() == steps


@pytest.mark.parametrize("place", [0.001, 0.02, 0.5, None])
def test_a_damaged_checkpoint_is_refused(started, place):
    file = started / "checkpoint.restart"
    good = file.read_bytes()
    at = int((place or 0.7) * len(good))
    file.write_bytes(good[:at] + (b"\x7f" * 8 + good[at + 8 :] if place else b""))
    with pytest.raises(SimulationError, match=r"checkpoint\.restart: it is damaged"):
        run_folder(started, {"steps": 60})
    file.write_bytes(good)
    run_folder(started)
    assert_complete(started, 60)


@pytest.mark.skipif(sys.platform != "linux", reason="needs prlimit")
def test_rows_that_a_full_disk_has_lost_are_written_again(tmp_path):
    folder = new_folder(tmp_path / "run", steps=10**7, dump_every=10**7)
    log = folder / "thermo.log"
    code = "from pyclathrin.engine import launch; launch.start_library().file('in.lammps')"
    lmp = [sys.executable, "-c", code]
    with subprocess.Popen(lmp, cwd=folder, stderr=subprocess.PIPE, text=True) as process:
        wait_until(lambda: log.exists() and log.stat().st_size > 3000)
        # Python ignores the signal that a write past this limit brings, so the write only fails.
        resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (log.stat().st_size + 200, -1))
        try:
            message = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert "lines of the log could not be written. Is the disk full?" in message
    run_folder(folder, {"steps": 40, "dump_every": 20})
    assert_complete(folder, 40)


def test_a_request_to_stop_in_the_last_interval_of_a_stage_is_obeyed(tmp_path):
    folder = new_folder(tmp_path / "run", steps=40)
    stages = "run 10\nif '!$(is_file(asked))' then 'shell touch asked stop'\nrun 10"
    insert(folder, stages, "run ${steps}")
    with pytest.raises(SimulationError, match="Stopped on request at step 20"):
        run_folder(folder)
    with pytest.warns(UserWarning, match="shell touch"):
        run_folder(folder)
    assert load(folder).thermo["step"].tolist() == [0, 10, 20, 30, 40]
    assert [frame.step for frame in load(folder).frames] == [0, 20, 40]


def test_own_files_go_on_with_other_ranks_and_survive_a_refused_launch(tmp_path):
    folder = new_folder(tmp_path / "run", steps=20)
    insert(folder, "fix steps all print 10 '$(step)' file steps.txt screen no")
    run_folder(folder, ranks=2)
    assert "written with timestep = 0.005" in plain_lmp(folder, "-var", "timestep", "0.001")[0]
    assert np.loadtxt(folder / "steps.txt").tolist() == [0, 10, 20]
    (folder / "steps.txt").rename(folder / "steps.txt.resuming")  # as a kill -9 may leave it
    run_folder(folder, {"steps": 40}, ranks=3)
    assert np.loadtxt(folder / "steps.txt").tolist() == [0, 10, 20, 30, 40]
    (folder / "steps.txt").unlink()
    with pytest.warns(UserWarning, match="steps.txt is missing or shorter"):
        run_folder(folder, {"steps": 60})
    assert_complete(folder, 60)


@pytest.mark.parametrize("edit", ["displace_atoms all move 1 0 0", "dump own all atom 10 own.dump"])
def test_a_folder_from_before_fix_resume_warns_and_refuses(tmp_path, edit):
    folder = new_folder(tmp_path / "run", steps=20)
    system = folder / "system.lammps"
    system.write_text(system.read_text().replace("fix resume", "#"))
    insert(folder, edit)
    with pytest.warns(UserWarning, match=f"each launch carries out '{edit}' anew"):
        run_folder(folder)
    with pytest.raises(InputError, match=f"`{edit}` would .* older than fix resume"):
        run_folder(folder, {"steps": 40})

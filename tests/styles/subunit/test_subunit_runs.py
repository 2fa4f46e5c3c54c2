"""subunit/measure as a program: ranks and threads, resuming, memory and errors."""

import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support.command import output_of, wait_until
from support.lammps import run_deck
from support.subunits import deck, measure, speck

import pyclathrin as pc
from pyclathrin.engine.launch import start_process
from pyclathrin.engine.runner import run_folder
from pyclathrin.models import subunit
from pyclathrin.protocols.examples import find_example

WORK = ("on error 0.1 divisor 5", "off method plain divisor 4 error 0.08 record trials")


def outputs(folder):
    return {file.name: file.read_text() for file in folder.glob("*.csv")}


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rates")
    measure(speck(energy=-6, width=1), folder, *WORK)
    assert len(outputs(folder)) == 2
    return outputs(folder)


@pytest.mark.parametrize("options", [{"ranks": 2}, {"threads": 3}])
def test_ranks_and_threads_give_the_same_files(options, undisturbed, tmp_path):
    measure(speck(energy=-6, width=1), tmp_path, *WORK, **options)
    assert outputs(tmp_path) == undisturbed


def test_the_seed_matters(undisturbed, tmp_path):
    measure(speck(energy=-6, width=1), tmp_path, *(f"{work} seed 6" for work in WORK))
    assert all(text != undisturbed[name] for name, text in outputs(tmp_path).items())


def test_a_killed_or_extended_run_ends_as_an_undisturbed_one(undisturbed, tmp_path):
    site = speck(energy=-6, width=1)
    measure(site, tmp_path, *(f"{work} trials 7" for work in WORK))
    table = tmp_path / "rates.csv"
    assert "converged" not in table.read_text()
    (tmp_path / "in.test").write_text(deck(*(f"{work} seconds 0" for work in WORK)))
    with start_process(["-in", "in.test"], tmp_path) as process:
        wait_until(lambda: "converged" in table.read_text() and "running" in table.read_text())
        process.kill()
    with (tmp_path / "site.off.csv").open("a") as record:
        record.write("a row written after the checkpoint")
    measure(site, tmp_path, *WORK)
    assert outputs(tmp_path) == undisturbed


def test_the_example_stops_on_a_signal_and_resumes(tmp_path):
    knobs = {"neighbours": "0,1", "budget": 3e5, "off_budget": 1, "constant_error": 0.2}
    whole = find_example("on-rate").write(tmp_path / "whole", knobs)
    run_folder(whole)
    folder = find_example("on-rate").write(tmp_path / "it's $HOME", knobs)
    command = [sys.executable, "-m", "pyclathrin", "run", folder]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        wait_until((folder / "rates.csv").exists)
        process.send_signal(signal.SIGTERM)
        assert "Stopped on request" in process.communicate()[1]
    with pytest.raises(pc.InputError, match="the run has started with seed = 1"):
        run_folder(folder, {"seed": 2})
    assert "neighbours_1 k_off < " in output_of("run", folder)
    assert outputs(folder) == outputs(whole)

    before = pc.load(folder)
    assert set(before.rates["site"]) == {"neighbours_0", "neighbours_1"}
    assert len(before.system()) == 66 + 67
    run_folder(folder, {"off_budget": 3e4})
    assert pc.load(folder).rates["steps"].sum() > before.rates["steps"].sum()


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="reads the peak from /proc")
def test_memory_does_not_grow_with_the_trials(tmp_path):
    subunit.system(speck()).write(tmp_path)
    peak = "shell 'grep VmHWM /proc/$PPID/status >> peaks'\n"
    run = "subunit/measure all diffusion seed 1 time 1 timestep 1 error 0 record trials trials"
    run_deck(f"{deck()}{run} 40000\n{peak}{run} 200000\n{peak}", tmp_path)
    first, second = map(int, re.findall(r"\d+", (tmp_path / "peaks").read_text()))
    assert second - first < 4000  # kB; the rows alone are 17,000


FIX = "fix f site subunit diffusion 1 1 1 1 shape"
GOOD = f"{FIX} 4 2 3 zone harmonic 0 0 -4 -5 0.5"
MEASURE = "subunit/measure site"


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (f"{GOOD} radii 10 11 400 300", r"radii are out of order.*far \(300\)"),
        (f"{GOOD} radii 8 11 400 3200", r"radii are out of order: arrival \(8\)"),
        (f"{GOOD} radii 10 11 20 3200", "could start inside the lattice: the launch radius is 20"),
        (f"{GOOD} zone lj 0 0 -3 -5 0.5", r"zone 2 at \(0, 0, -3\) is off the subunit's surface"),
        (f"{GOOD} target 0 0 -5", "zone 1 is not bound in the docked pose"),
        (
            f"{FIX} 4.2 2 3 zone lj 0 0 -4.2 -5 1",
            "inside the lattice: it overlaps lattice subunit 1",
        ),
        (f"{MEASURE} capture seed 1 from 3", "starts inside the lattice wherever it is put"),
        (f"{MEASURE} off seed 1 unbinding 8", "radii are out of order: 'unbinding'"),
        (f"{MEASURE} on seed 1 limit 5", "'limit' is not for 'on'"),
        (f"{MEASURE} on seed 1 record paths", "'record paths' is for off and capture"),
        ("subunit/measure tip on seed 1", "no fix subunit for the site 'tip'"),
        (f"{MEASURE} on seed 1 trials 1\n{MEASURE} on seed 2", "another site, seed or settings"),
        (f"print x file rates.csv\n{MEASURE} on seed 1", "rates.csv exists, but rates.checkpoint"),
        (f"print '1 2' file rates.checkpoint\n{MEASURE} on seed 1", "rates.checkpoint is damaged"),
    ],
)
def test_errors(lines, message, tmp_path):
    subunit.system(subunit.microtubule([2] * 13)).write(tmp_path)
    with pytest.raises(pc.SimulationError, match=message):
        run_deck(deck(before=lines), tmp_path)

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from support.command import output_of, wait_until
from support.lammps import evaluate

import pyclathrin as pc
from pyclathrin.engine.exchange import swaps
from pyclathrin.engine.runner import run_folder
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import meshless, patchy
from pyclathrin.protocols.examples import find_example


def test_swaps_sample_all_assignments_with_their_boltzmann_weights():
    energies = np.random.default_rng(0).normal(size=(3, 3))  # of each replica in each state
    replicas, visits = np.arange(3), {}
    for round_number in range(30_000):
        probabilities = swaps.swap_probabilities(energies[replicas])
        replicas = swaps.swapped(replicas, probabilities, 1, round_number)
        visits[tuple(replicas)] = visits.get(tuple(replicas), 0) + 1
    weights = np.array([np.exp(-energies[list(order), range(3)].sum()) for order in visits])
    assert len(visits) == 6
    np.testing.assert_allclose(
        np.array([*visits.values()]) / 30_000, weights / weights.sum(), atol=0.01
    )


@pytest.fixture(scope="module")
def springs(tmp_path_factory):
    """A triskelion's 12 springs: their energy is Gamma(6) distributed at every spring constant."""
    folder = patchy.monomer().write(tmp_path_factory.mktemp("springs"))
    pc.add_ladder(
        folder, "spring_constant", [400, 450, 500, 3200], swap_every=150, tune_steps=30_000
    )
    run_folder(folder, {"steps": 135_000, "damp": 0.2, "dump_every": 150, "thermo_every": 150})
    return pc.load(folder).exchange


def test_each_state_has_the_exact_distribution(springs):
    assert min(springs.round_trips) >= 3
    for run in springs.runs:
        assert stats.kstest(run.thermo["stretch"][::3], "gamma", (6,)).pvalue > 1e-3
        mean = mean_of_series(run.thermo["stretch"])
        assert abs(mean.value - 6) < 4 * mean.error < 0.6


def test_tuning_finds_the_geometric_ladder(springs):
    np.testing.assert_allclose(springs.values, [400, 800, 1600, 3200], rtol=0.15)
    assert np.ptp(springs.acceptance) < 0.15


def test_reweighting(springs):
    exact = 6 * np.log(springs.values / 400)
    for found, expected in list(zip(springs.free_energies(), exact, strict=True))[1:]:
        assert abs(found.value - expected) < 4 * found.error < 0.8
    states = list(zip(springs.runs, springs.values, strict=True))
    squares = [run.thermo["stretch"] / k for run, k in states]
    for found, (_, k) in zip(springs.reweighted(squares), states, strict=True):
        assert abs(found.value - 6 / k) < 4 * found.error < 0.6 / k


@pytest.mark.parametrize("parameter", ["c_rod", "c_iso"])
def test_swap_energies_are_exact(tmp_path, parameter):
    values = np.linspace(-0.2, 0.3, 7)
    meshless.sheet(200, rods=4, inclusions=30, k_r=9).write(tmp_path)
    pc.add_ladder(tmp_path, parameter, values, swap_every=50)
    run_folder(tmp_path, {"steps": 100, "dump_every": 100}, ranks=2)
    exchange = pc.load(tmp_path).exchange
    last = exchange.swaps.query("step == 100 and state == 2").iloc[0, 3:]
    system = exchange.runs[2].system()
    assert getattr(system.components[0].model, parameter) == values[2]
    for value, recorded in zip(values, last, strict=True):
        with pc.Simulation(system.with_parameters(**{parameter: value})) as simulation:
            assert simulation.energy()["total"] == pytest.approx(recorded, abs=2e-3)  # 8 digits


def small_exchange(folder):
    find_example("triskelion").write(folder, {"dump_every": 200})
    with (folder / "in.lammps").open("a") as deck:
        deck.write("variable checkpoint_seconds index 0.05\n")
    output_of("ladder", folder, "spring_constant", 1000, 1200, 1400, "--swap-every", 100)
    return folder


def test_any_number_of_workers_gives_the_same_exchange(tmp_path):
    one, two = (small_exchange(tmp_path / name) for name in "ab")
    run_folder(one, {"steps": 2000})
    run_folder(two, {"steps": 2000}, ranks=2)
    assert (one / "exchange/swaps.csv").read_text() == (two / "exchange/swaps.csv").read_text()


def test_a_killed_exchange_resumes_with_nothing_lost_or_doubled(tmp_path):
    folder = small_exchange(tmp_path / "run")
    log = folder / "exchange" / "swaps.csv"
    for size in (3000, 7000):
        with subprocess.Popen([sys.executable, "-m", "pyclathrin", "run", folder]) as process:
            wait_until(lambda size=size: log.exists() and log.stat().st_size > size)
            process.kill()
    steps = 200 * (len(log.read_text().splitlines()) // 6 + 20)

    def finishes():
        try:
            run_folder(folder, {"steps": steps}, ranks=2)
        except pc.InputError:  # the killed worker still holds the lock
            return False
        return True

    wait_until(finishes)
    exchange = pc.load(folder).exchange
    assert exchange.swaps["step"].tolist() == np.repeat(range(100, steps + 1, 100), 3).tolist()
    for run in exchange.runs:
        assert run.thermo["step"].tolist() == list(range(100, steps + 1, 100))
        assert [frame.step for frame in run.frames] == list(range(200, steps + 1, 200))
    assert len(list(Path(folder, "exchange").glob("restarts-*"))) == 1

    ladder = folder / "ladder.json"
    ladder.write_text(ladder.read_text().replace("1400", "1500"))
    with pytest.raises(pc.SimulationError, match=r"ladder\.json has changed"):
        run_folder(folder, {"steps": steps + 100}, ranks=2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("epstt", [1, 2]), "Did you mean 'eps_tt'"),
        (("eps_tt", [1]), "values cannot be"),
        (("eps_tt", [2, 1]), "must rise"),
        (("eps_tt", [-1, 1]), "eps_tt cannot be -1"),
    ],
)
def test_bad_ladders(tmp_path, arguments, message):
    with pytest.raises(pc.InputError, match=message):
        pc.add_ladder(patchy.monomer().write(tmp_path), *arguments)


def test_weights_flatten_a_dimers_energy_and_reweighting_undoes_them(tmp_path):
    moves = "only dock 25 molecule 2"
    knobs = {"n": 2, "box": 9, "leg_stiffness": "rigid", "pairing": 1, "dump_every": 10_000}
    folder = find_example("assembly").write(tmp_path, knobs | {"thermo_every": 1})
    deck = folder / "in.lammps"
    deck.write_text(deck.read_text().replace("tune $", f"sweeps 10 {moves} tune $"))
    pc.add_ladder(folder, "eps_tt", [2.5, 3], swap_every=4, weight_steps=200, weight_spacing=1)
    run_folder(folder, {"steps": 800, "tune_steps": 0})
    exchange = pc.load(folder).exchange
    energy = ((exchange.swaps["u1"] - exchange.swaps["u0"]) / 0.5).to_numpy().reshape(-1, 2).T
    np.testing.assert_allclose(exchange.swaps["coordinate"], energy.T.ravel(), atol=1e-6)
    assert {"u_tt", "closed", "dock"} <= set(exchange.runs[0].thermo)
    assert exchange.biases.shape == energy.shape == (2, 150)

    fix = f"fix mc all patchy/mc 1 temp 1 seed 1 link 2 3 sweeps 10 {moves}"
    system = patchy.gas(2, 9, eps_tt=2.5, leg_stiffness="rigid")
    plain = mean_of_series(evaluate(system, fix, steps=2000, every=1).thermo["pe"] / 2.5)
    found = exchange.reweighted(energy)[0]
    margin = 4 * np.hypot(plain.error, found.error)
    assert abs(found.value - plain.value) < margin < plain.value - energy[0].mean(), (found, plain)


def test_weights_need_a_fix_that_takes_them(tmp_path):
    with pytest.raises(pc.InputError, match="weights need a `fix patchy/mc`"):
        pc.add_ladder(patchy.monomer().write(tmp_path), "eps_tt", [1, 2], weight_steps=20_000)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_sigterm_and_a_full_disk_lose_nothing(tmp_path):
    folder = small_exchange(tmp_path / "run")
    log = folder / "exchange" / "swaps.csv"
    command = [sys.executable, "-m", "pyclathrin", "run", folder]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        wait_until(log.exists)
        process.terminate()
        assert "Stopped on request" in process.communicate()[1]
    steps = 200 * (len(log.read_text().splitlines()) // 6 + 3)
    partial = folder / "exchange" / "checkpoint.json.partial"
    partial.symlink_to("/dev/full")
    with pytest.raises(pc.SimulationError, match="No space left"):
        run_folder(folder, {"steps": steps})
    partial.unlink()
    exchange = pc.simulate(folder).exchange
    assert exchange.swaps["step"].tolist() == np.repeat(range(100, steps + 1, 100), 3).tolist()
    assert [frame.step for frame in exchange.runs[0].frames] == list(range(200, steps + 1, 200))

import shutil

import numpy as np
import pandas as pd
import pytest
from support.command import output_of
from support.plain_patchy import radial_parts, window

import pyclathrin as pc
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import proteins, triangulated
from pyclathrin.protocols.examples import find_example

pytestmark = pytest.mark.filterwarnings("error:.*(overlap|halves)")
CONE, EPSILON = (0.9, 0.4), 3.0
BALL = {"beads": [{"position": [0, 0, 0], "mass": 1}]}
STICKY = BALL | {
    "patches": [{"name": "top", "bead": 0, "direction": [0, 0, 1], "twist": [1, 0, 0]}],
    "binds": [{"patches": ["top", "top"], "epsilon": EPSILON, "cone": CONE, "twist": [1.5, 1.0]}],
}


def pair(folder, record, **knobs):
    file = folder.with_suffix(".yaml")
    proteins.to_file(proteins.Protein.parse(record), file)
    return find_example("protein").write(folder, {"file": file, "n": 2, "box": 14.0} | knobs)


def assert_follows(table, exact, precision):
    miss = table["free_energy"] - exact
    assert table["error"].max() < precision
    assert (abs(miss - miss.mean()) < 4 * table["error"]).all()


def test_two_free_spheres_have_the_entropy_of_a_shell(tmp_path):
    knobs = {"steps": 60_000, "damp": 0.5, "thermo_every": 50, "dump_every": 60_000}
    folder = pair(tmp_path / "free", BALL, **knobs)
    output_of("umbrella", folder, "distance(0, 1)", 1.5, 2.5, 3.5, 4.5, "--spring", 4)
    table = pc.simulate(folder).free_energy(bins=5)
    assert_follows(table, -2 * np.log(table["coordinate"]), precision=0.2)
    assert np.ptp(table["free_energy"]) > 1
    exchange = pc.load(folder).exchange
    swaps = exchange.swaps
    assert exchange.weights is None
    assert exchange.acceptance.min() > 0.05
    assert swaps["u1"].to_numpy() == pytest.approx(2 * (swaps["coordinate"] - 2.5) ** 2)
    output_of("plot", folder)
    assert (folder / "free_energy.png").stat().st_size > 10_000


def bound_pair(r):
    """By direct integration over the two patches' angles and their twist."""
    middles = (np.arange(60) + 0.5) / 60
    cone = np.array([window(angle, *CONE) for angle in np.arccos(2 * middles - 1)])
    twist = np.array([window(angle, 1.5, 1.0) for angle in np.pi * middles])
    core, well = radial_parts(r, EPSILON)
    factors = np.einsum("i,j,k", cone, cone, twist)
    return core - np.log(r**2 * np.exp(-well * factors).mean())


@pytest.mark.parametrize(("sampling", "steps"), [("dynamics", 200_000), ("equilibrium", 80_000)])
def test_a_bound_pair_agrees_with_direct_integration(tmp_path, sampling, steps):
    knobs = {"steps": steps, "damp": 0.5, "thermo_every": steps // 2000, "dump_every": steps}
    folder = pair(tmp_path / "pair", STICKY, sampling=sampling, **knobs)
    pc.add_umbrella(folder, "distance(0, 1)", [0.8, 1.2, 1.6, 2.0], 25, swap_every=2000)
    table = pc.simulate(folder).free_energy(bins=6)
    exact = table["coordinate"].map(bound_pair)
    assert_follows(table, exact, precision=0.12)
    free = table["free_energy"] + 2 * np.log(table["coordinate"])
    assert free.iloc[-1] - free.iloc[0] > 2 * table["error"].max()


def test_windows_go_on_from_their_checkpoint(tmp_path):
    whole = pair(tmp_path / "whole", BALL, steps=2000, thermo_every=50, dump_every=500)
    pc.add_umbrella(whole, "distance(0, 1)", [2, 3], 4, swap_every=100, settle_steps=400, via=5)
    parts = shutil.copytree(whole, tmp_path / "parts")
    first = pc.simulate(parts, steps=1000).exchange.samples
    found, expected = (pc.simulate(own, steps=2000).exchange.samples for own in (parts, whole))
    pd.testing.assert_frame_equal(found[: len(first)], first)
    assert found[["step", "state"]].equals(expected[["step", "state"]])
    assert 400 < found["step"].min() <= 450


@pytest.mark.parametrize(
    ("coordinate", "cause"),
    [
        ("distanse(0, 1)", "distance"),
        ("distance(0, 2)", "no particles 2"),
        ("distance(0)", "takes 2 arguments"),
        ("height(0)", "no membrane"),
        ("distance(0, $(quit))", "group"),
        ("0 to 1", "is no coordinate"),
    ],
)
def test_a_bad_coordinate_is_named_and_changes_nothing(tmp_path, coordinate, cause):
    folder = pair(tmp_path / "pair", BALL)
    with pytest.raises(pc.InputError, match=cause):
        pc.add_umbrella(folder, coordinate, [2, 3], 4)
    assert not (folder / "ladder.json").exists()


def test_a_barostat_counts_the_bias():
    """A spring that draws two far vertices together cannot shrink the box unless it does."""
    system, areas = triangulated.sheet(100, tension=1.0), []
    far = int(np.abs(np.linalg.norm(system.positions - system.positions[0], axis=1) - 3).argmin())
    for spring in (0, 300):
        with pc.Simulation(system) as simulation:
            lammps = simulation.lammps
            lammps.commands_list(
                [
                    "group one id 1",
                    f"group other id {far + 1}",
                    "unfix mesh_move",
                    f"fix bias one umbrella spring {spring} centre 0 distance other",
                ]
            )
            simulation.run(3000)
            areas.append(lammps.get_thermo("lx") ** 2)
    assert areas[1] < 0.99 * areas[0]


def test_a_ladder_over_a_variable_and_a_parameter_has_the_exact_distributions(tmp_path):
    """A triskelion's 12 springs, and one more that ties its hub to a point."""
    folder = find_example("triskelion").write(tmp_path / "run", {"steps": 40_000, "damp": 0.2})
    deck = (folder / "in.lammps").read_text()
    tie = (
        "variable tie index 200.0\ngroup hub id 1\n"
        "fix tie hub spring tether ${tie} $(x[1]) $(y[1]) $(z[1]) 0\n"
    )
    deck = deck.replace("thermo_style", f"{tie}thermo_style").replace(
        "${observables}", "${observables} f_tie"
    )
    (folder / "in.lammps").write_text(
        deck.replace("$(x[1]) $(y[1]) $(z[1])", "$(lx/2) $(ly/2) $(lz/2)")
    )
    output_of(
        "ladder",
        folder,
        "tie",
        200,
        500,
        "--second",
        "spring_constant=1000,1500",
        "--swap-every",
        100,
    )
    exchange = pc.simulate(folder, thermo_every=50, dump_every=40_000).exchange
    assert exchange.states.to_numpy().tolist() == [
        [200, 1000],
        [500, 1000],
        [500, 1500],
        [200, 1500],
    ]
    exact = 1.5 * np.log(exchange.states["tie"] / 200) + 6 * np.log(
        exchange.states["spring_constant"] / 1000
    )
    for found, expected in list(zip(exchange.free_energies(), exact, strict=True))[1:]:
        assert abs(found.value - expected) < 4 * found.error < 0.6
    for run in exchange.runs:
        mean = mean_of_series(run.thermo.filter(like="tie").iloc[20:, 0])
        assert abs(mean.value - 1.5) < 4 * mean.error < 0.6


def test_a_ladder_over_the_tension_counts_its_work(tmp_path):
    folder = find_example("mesh-sheet").write(tmp_path, {"n": 100, "steps": 200, "dump_every": 100})
    pc.add_ladder(folder, "tension", [0.5, 1.5], swap_every=100)
    exchange = pc.simulate(folder).exchange
    for _, row in exchange.swaps.query("step == 200").iterrows():
        area = exchange.runs[int(row["state"])].frame().box[:2].prod()
        assert row["u0"] - row["u1"] == pytest.approx(area, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "cause"), [("damp", "cannot count"), ("seed", "cannot count|no energy")]
)
def test_a_variable_that_a_swap_cannot_count_is_refused(tmp_path, name, cause):
    folder = find_example("triskelion").write(tmp_path, {})
    with pytest.raises(pc.InputError, match=cause):
        pc.add_ladder(folder, name, [1, 2])


def test_a_knob_that_no_command_reads_leaves_the_name_to_the_model(tmp_path):
    folder = find_example("triskelion").write(tmp_path, {})
    deck = folder / "in.lammps"
    deck.write_text("variable spring_constant index 1600.0\n" + deck.read_text())
    pc.add_ladder(folder, "spring_constant", [1000, 1200])
    assert "of_deck" not in (folder / "ladder.json").read_text()

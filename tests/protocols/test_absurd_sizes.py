import pytest

import pyclathrin as pc
from pyclathrin.models import patchy


@pytest.mark.parametrize(
    ("example", "knobs", "message"),
    [
        ("assembly-dynamics", {"box": 1e9}, "too large for LAMMPS"),
        ("solution", {"box": 1e300}, "too large for LAMMPS"),
        ("membrane-strip", {"length": 1e9}, "too large for LAMMPS"),
        ("budding", {"box": 400}, "box cannot be 400: the solvent"),
        ("mesh-sheet", {"dome": 3000}, "dome cannot be"),
        ("on-rate", {"depth": 1e9}, "the limit is 10000"),
    ],
)
def test_an_example_is_refused_before_anything_is_written(tmp_path, example, knobs, message):
    with pytest.raises(pc.InputError, match=message):
        pc.new(example, tmp_path / "run", **knobs)
    assert not (tmp_path / "run").exists()


def test_a_large_box_needs_no_solvent(tmp_path):
    folder = pc.new("budding", tmp_path / "run", box=400, solvent="langevin", n=2, vertices=100)
    assert pc.load(folder).frame().box.tolist() == [400, 400, 400]


def test_a_simulation_refuses_the_box_too():
    with pytest.raises(pc.InputError, match="too large for LAMMPS"):
        pc.Simulation(patchy.monomer(box=1e9))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("constant", "wells must together be shallower"),
        ("off method plain", "no subunit would leave a well of -133"),
        ("on divisor 1e6", "more than the whole budget"),
        ("diffusion time 1e9 timestep 1e-3", "more than the whole budget"),
    ],
)
def test_a_measurement_that_cannot_end_is_refused(tmp_path, line, message):
    folder = pc.new("on-rate", tmp_path / "run", u_long=-400)
    deck = f"include system.lammps\ninclude dynamics.lammps\nsubunit/measure all {line} seed 1\n"
    (folder / "in.lammps").write_text(deck)
    with pytest.raises(pc.SimulationError, match=f"subunit/measure.*{message}"):
        pc.simulate(folder)

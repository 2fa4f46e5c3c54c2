"""A set tension is the membrane's own, whatever is dissolved beside it."""

import numpy as np
import pytest

import pyclathrin as pc
from pyclathrin.measure import coat
from pyclathrin.measure.statistics import mean_of_values
from pyclathrin.models import meshless, patchy, segmented, stock, triangulated
from pyclathrin.run_folder import commands


def mean_area(system, steps, corrected=True):
    """Over the second halves of eight runs. It also returns the last volume."""
    barostat = next(line for line in commands.dynamics(system) if "mesh/barostat" in line)
    means = []
    for seed in range(8):
        with pc.Simulation(system, seed) as simulation:
            if not corrected:
                simulation.lammps.commands_string(barostat.replace(" solutes yes", ""))
            areas = []
            for _ in range(20):
                simulation.run(steps // 20)
                areas.append(simulation.lammps.eval("lx*ly"))
            volume = simulation.lammps.eval("vol")
        means.append(np.mean(areas[10:]))
    return mean_of_values(means), volume


def assert_corrected(bare, corrected, uncorrected):
    assert abs(corrected.value - bare.value) < 3.5 * np.hypot(corrected.error, bare.error)
    assert uncorrected.value - bare.value > 6 * np.hypot(uncorrected.error, bare.error)


@pytest.mark.validation
def test_crowders_do_not_stretch_a_sheet():
    sheet = triangulated.sheet(64, height=120, tension=1.0, area_stiffness=0)
    places = np.mgrid[:6, :6, :5].reshape(3, -1).T * [*sheet.box[:2] / 6, 22] + [0, 0, 5]
    crowded = sheet + stock.spheres(places, sheet.box, mass=1)
    bare, _ = mean_area(sheet, 6000)
    corrected, volume = mean_area(crowded, 6000)
    assert_corrected(bare, corrected, mean_area(crowded, 6000, corrected=False)[0])
    assert volume == pytest.approx(sheet.box.prod(), rel=1e-9)


@pytest.mark.validation
def test_dissolved_adaptors_do_not_stretch_a_sheet():
    def area(adaptors, corrected=True):
        inert = {"eps_am": -50, "eps_m": 0, "protein_step": 2e-7, "click_rate": 0, "triskelia": 1}
        system = segmented.membrane(240, adaptors=adaptors, tension=3.0, height=8, **inert)
        return mean_area(system, 2000, corrected)[0]

    assert_corrected(area(0), area(200), area(200, corrected=False))


def test_beside_a_force_the_height_stays_and_it_says_so(tmp_path):
    folder = pc.new("coated-membrane", tmp_path / "a", area=330, coat=0, free=2, steps=1000)
    deck = folder / "in.lammps"
    deck.write_text(
        deck.read_text().replace("thermo_style", "fix up all addforce 0 0 0.01\nthermo_style")
    )
    with pytest.warns(UserWarning, match=r"beside fix up \(addforce\) it keeps the box's height"):
        run = pc.simulate(folder, dump_every=1000)
    assert (run.frame().box == run.frame(0).box).tolist() == [False, False, True]


@pytest.mark.filterwarnings("error")
def test_a_sheet_that_tears_says_so(tmp_path):
    knobs = {"n": 300, "steps": 8000, "dump_every": 8000}
    pc.simulate(pc.new("membrane-sheet", tmp_path / "holds", tension=1, **knobs))
    with pytest.warns(UserWarning, match="the sheet has torn by step"):
        pc.simulate(pc.new("membrane-sheet", tmp_path / "tears", tension=15, **knobs))


def test_the_share_of_empty_columns():
    whole = meshless.sheet(400)  # 22.3 wide, so five columns each way
    kept = (whole.positions[:, :2] > 2.05 * whole.box[0] / 5).any(axis=1)
    holed = meshless.from_arrays(whole.positions[kept], whole.directors[kept], whole.box)
    for system, share in ((whole, 0), (holed, 4 / 25)):
        with pc.Simulation(system) as simulation:
            simulation.lammps.command("fix look all meshless/intact 1")
            simulation.run(0)
            assert simulation.lammps.eval("f_look") == pytest.approx(share)


@pytest.mark.parametrize("membrane", ["meshless", "triangulated"])
def test_tips_bind_receptors_as_deeply_as_asked(membrane, tmp_path):
    def start(name, **knobs):
        small = {"membrane": membrane, "area": 330, "coat": 6, "free": 0}
        return pc.load(pc.new("coated-membrane", tmp_path / name, **small, **knobs)).frame()

    def energy(system):
        with pc.Simulation(system) as simulation:
            return simulation.energy()

    plain = start("plain")
    count = int(plain.in_membrane.sum())
    assert energy(start("alike", receptors=60, eps_cargo=2)) == pytest.approx(energy(plain), 1e-6)
    loaded = start("all", receptors=count, eps_cargo=6)
    attractions = [energy(system)["membrane_contact"] for system in (plain, loaded)]
    assert attractions[1] == pytest.approx(3 * attractions[0], rel=0.05)
    assert attractions[0] < -10
    beads = loaded.positions[loaded.select(patchy.builders.NAME)]
    gaps = np.linalg.norm(loaded.positions[loaded.in_membrane, None] - beads, axis=2).min(axis=1)
    assert coat.cargo(loaded) == ((gaps < coat.CONTACT).sum(), 1.0)

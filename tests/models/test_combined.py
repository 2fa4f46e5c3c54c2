import numpy as np
import pytest
from support.lammps import evaluate
from support.style_matrix import assert_same
from support.systems import heated, kinetic_energy, moved

import pyclathrin as pc
from pyclathrin.cage_graphs import polyhedra
from pyclathrin.measure import cages, coat, topology
from pyclathrin.measure.statistics import mean_of_series
from pyclathrin.models import meshless, patchy, segmented, stock, subunit, triangulated
from pyclathrin.models.meshless.buds import bud
from pyclathrin.run_folder import commands

SHEETS = {
    "meshless": lambda: meshless.sheet(260, rods=1, c_rod=0.1, tension=0.2),
    "triangulated": lambda: triangulated.sheet(360, tension=0.2),
}


@pytest.fixture(scope="module", params=SHEETS)
def combined(request):
    sheet = SHEETS[request.param]()
    cargo = stock.spheres([sheet.box / 2 - [0, 0, 2.6]], sheet.box, diameter=4, adhesion=0.6)
    return patchy.around(patchy.lattice(6, on=sheet + cargo), 3)


def test_the_energy_terms_add_up_and_everything_touches(combined):
    with pc.Simulation(combined) as simulation:
        energy = simulation.energy()
    assert energy.pop("total") == pytest.approx(sum(energy.values()), rel=1e-10)
    assert energy["membrane_contact"] < -18
    assert energy["attraction"] < -30

    gaps = np.linalg.norm(
        combined.positions - combined.positions[combined.select("spheres")], axis=1
    )
    beyond = gaps[combined.in_membrane] - 2.5
    well = 0.6 * ((1 - np.exp(-5 * beyond)) ** 2 - (1 - np.exp(-5 * 1.25)) ** 2)
    assert energy["adhesion"] == pytest.approx(well[beyond < 1.25].sum())
    assert energy["adhesion"] < -1


def test_only_the_side_of_the_directors_binds():
    system = patchy.lattice(6, on=meshless.sheet(260))
    flipped = moved(system, turns=np.outer(system.in_membrane, [np.pi, 0, 0]))
    with pc.Simulation(system) as above, pc.Simulation(flipped) as below:
        assert above.energy()["membrane_contact"] < -18
        assert below.energy()["membrane_contact"] >= 0


def test_it_conserves_energy(combined):
    def wander(timestep):
        totals = []
        with pc.Simulation(heated(combined), thermostat=False, timestep=timestep) as simulation:
            for _ in range(8):
                totals.append(simulation.energy()["total"] + kinetic_energy(simulation.system()))
                simulation.run(round(0.16 / timestep))
        return np.abs(np.array(totals) - totals[0]).max()

    coarse, fine = wander(0.004), wander(0.001)
    assert coarse < 5e-3 * kinetic_energy(heated(combined))
    assert fine < coarse / 6


def test_ranks_agree_with_thermostat_and_barostat(combined):
    across = moved(heated(combined), combined.box * [0.5, 0.47, 0])
    lines = "\n".join(["variable seed index 5", *commands.dynamics(across), ""])
    lines = lines.replace("mesh/barostat 200", "mesh/barostat 10").replace(
        "barostat 50", "barostat 10"
    )
    one, two = (evaluate(across, lines, steps=60, ranks=ranks) for ranks in (1, 2))
    assert_same(two, one, tolerance=1e-3)  # single-precision sums come in another order


def test_a_run_folder_resumes_and_reloads(combined, tmp_path):
    def run(name, *stops):
        folder = combined.write(tmp_path / name)
        pc.simulate(folder, steps=stops[0], dump_every=100)
        return pc.simulate(folder, steps=stops[-1])

    whole, resumed = run("whole", 400), run("resumed", 200, 400)
    assert [frame.step for frame in resumed.frames] == [0, 100, 200, 300, 400]
    assert resumed.frame().components == combined.components
    assert (resumed.frame().box[:2] != combined.box[:2]).all()
    # Flips draw on the order of a mesh's edges, which a restart does not keep.
    same = 2 if len(combined.triangles) else 4
    np.testing.assert_allclose(
        resumed.frames[same].unwrapped, whole.frames[same].unwrapped, atol=0.01
    )
    np.testing.assert_allclose(resumed.frames[3].unwrapped, whole.frames[3].unwrapped, atol=0.3)


def test_a_meshless_sheet_keeps_its_tension():
    tensions = []
    with pc.Simulation(meshless.sheet(150, tension=1.5), damp=2) as simulation:
        simulation.lammps.command("compute stress all pressure NULL virial")
        simulation.lammps.command("thermo_style custom step c_stress[*]")
        simulation.run(3000)
        for _ in range(400):
            simulation.run(50)
            tensions.append(simulation.lammps.eval("(c_stress[3]-(c_stress[1]+c_stress[2])/2)*lz"))
    found = mean_of_series(tensions)
    assert found.error < 0.3
    assert found.value == pytest.approx(1.5, abs=3 * found.error)


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        (lambda: segmented.bulk(2), "Brownian dynamics in seconds"),
        (lambda: subunit.system(subunit.actin([1, 1])), "Brownian dynamics in ns and nm"),
    ],
)
@pytest.mark.parametrize("inertial", [patchy.monomer, meshless.sheet, triangulated.sheet])
def test_models_with_other_units_are_refused(inertial, other, reason):
    with pytest.raises(pc.InputError, match=f"inertial dynamics in reduced units, but .* {reason}"):
        inertial() + other()


@pytest.mark.parametrize("size", [24, 37])
def test_a_lattice_has_all_its_links_at_any_pucker(size):
    flat = patchy.PUBLISHED.with_pucker(80)
    assert flat.pucker == pytest.approx(80, abs=1e-3)
    back = flat.with_pucker(patchy.PUBLISHED.pucker)
    np.testing.assert_allclose(back.rest_positions, patchy.PUBLISHED.rest_positions, atol=1e-3)
    for shape in (flat, patchy.PUBLISHED):
        system = patchy.lattice(size, shape=shape)
        by_distance = cages.graph_from_points(system.positions[system.types == 0])
        assert set(cages.hub_graph(system).edges) == set(by_distance.edges)


def test_a_cap_of_a_cage_of_any_size():
    found = coat.shape(patchy.cap(16, 32))
    assert found.size == 16
    assert found.closing_angle == pytest.approx(90, abs=10)
    for hubs in (20, 44, 140):
        assert cages.classify(polyhedra.round_cage(hubs)).faces.get(6, 0) == hubs / 2 - 10


def test_a_prepared_bud_is_whole_and_wears_its_rods_at_the_neck():
    system = bud(4.05, n=400, rods=3)
    assert topology.of_frame(patchy.cap(48, on=system)) == topology.Topology(1, 0, 1, 0)
    beads = system.positions[np.unique(system.bonds)] - system.box / 2
    assert len(beads) == 30
    np.testing.assert_allclose(np.hypot(*beads[:, :2].T), 2.2, atol=0.15)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: patchy.lattice(54, on=meshless.sheet(200)), "too small for this coat"),
        (lambda: patchy.lattice(6, on=patchy.monomer(box=20)), "has no membrane"),
        (lambda: patchy.lattice(6, on=meshless.sheet(), box=30), "on or box, not both"),
        (lambda: patchy.cap(61), "the cage has 60 hubs"),
        (lambda: patchy.cage(41), "an even number from 20"),
        (lambda: bud(4, neck=1), "neck cannot be 1"),
        (lambda: bud(4, rods=9), "9 rods do not fit"),
        (lambda: meshless.vesicle(200, tension=1), "tension needs a sheet"),
        (lambda: meshless.strip(tension=1), "tension needs a sheet"),
        (lambda: bud(4, n=100), "too small for this bud"),
    ],
)
def test_errors(call, message):
    with pytest.raises(pc.InputError, match=message):
        call()

import shutil

import meshio
import numpy as np
import pandas as pd
import pytest
from support.command import output_of
from support.plain_mesh import Mesh
from support.systems import placed

import pyclathrin as pc
from pyclathrin import InputError, Simulation
from pyclathrin.engine.exchange.ladder import add_ladder
from pyclathrin.engine.runner import run_folder
from pyclathrin.measure import elasticity, surfaces
from pyclathrin.models import meshless, patchy, triangulated
from pyclathrin.protocols.examples import find_example


@pytest.mark.parametrize("bending", ["dihedral", "laplacian", "helfrich"])
@pytest.mark.parametrize(
    ("builder", "n", "euler"),
    [
        ("sheet", 144, 0),
        ("framed_sheet", 144, 1),
        ("vesicle", 150, 2),
        ("tube", 300, 0),
        ("torus", 300, 0),
    ],
)
def test_each_builder_runs(builder, n, euler, bending):
    own = {"e_frame": 1.0} if builder == "framed_sheet" else {}
    system = getattr(triangulated, builder)(n, bending=bending, bending_rigidity=12, **own)
    assert len(system) == pytest.approx(n, rel=0.03)
    assert system.surface.volume is None or system.surface.volume > 0
    with Simulation(system) as sim:
        sim.run(600)
        energy, after = sim.energy(), sim.system()
    assert energy.pop("total") == pytest.approx(sum(energy.values()))
    assert after.surface.euler == system.surface.euler == euler
    with Simulation(after) as sim:
        assert sim.energy()["mesh_bending"] == pytest.approx(energy["mesh_bending"])


@pytest.mark.parametrize("n", [1156, 1188, 2064])
def test_the_papers_sheets_have_their_sizes(n):
    assert len(triangulated.sheet(n)) == len(triangulated.framed_sheet(n)) == n


@pytest.mark.parametrize(("start", "volume"), [("oblate", 0.62), ("prolate", 0.85)])
def test_a_vesicle_starts_at_its_reduced_volume(start, volume):
    system = triangulated.vesicle(500, start=start, reduced_volume=volume)
    assert surfaces.geometry(system).reduced_volume == pytest.approx(volume, abs=0.001)
    sizes = np.ptp(system.unwrapped, axis=0)
    assert (sizes[2] < sizes[0]) == (start == "oblate")


def test_each_piece_of_a_mesh_has_the_reduced_volume():
    one = triangulated.vesicle(162, reduced_volume=0.9).surface
    corners = np.vstack([one.triangles, one.triangles + 162])
    two = type(one)(np.vstack([one.vertices, np.add(one.vertices, [15, 0, 0])]), corners, None)
    system = triangulated.from_mesh(two, bending="helfrich", reduced_volume=0.9)
    with Simulation(system) as simulation:
        assert simulation.energy()["mesh_volume"] < 20
    with pytest.raises(InputError, match=r"this shape has 0\.(89|90)"):
        triangulated.from_mesh(two, bending="helfrich", reduced_volume=0.9 / 2**0.5)


def test_without_a_thermostat_a_framed_sheet_conserves_energy():
    with Simulation(triangulated.framed_sheet(144)) as sim:
        sim.run(2000)
        warm = sim.system()
    with Simulation(warm, thermostat=False, timestep=0.001) as sim:
        totals = []
        for _ in range(4):
            sim.run(1000)
            state = sim.system()
            totals.append(sim.energy()["total"] + state.masses @ (state.velocities**2).sum(1) / 2)
    assert np.ptp(totals) < 0.05
    np.testing.assert_array_equal(state.triangles, warm.triangles)


def test_minimising_keeps_the_tethers_whole():
    with Simulation(triangulated.vesicle(100, bending="helfrich")) as sim:
        sim.run(1000)
        assert sim.minimize(tolerance=0.5)["mesh_bending"] == pytest.approx(
            8 * np.pi * 20, rel=0.05
        )


def test_it_adds_up_with_other_models():
    mesh = triangulated.vesicle(60, box=40)
    rods = meshless.vesicle(400, rods=2)
    rods = placed(rods, rods.unwrapped - rods.box / 2 + 20, box=mesh.box)
    parts = [patchy.from_poses([[5, 5, 5]], [[1, 0, 0, 0]], 40), rods, mesh]
    energies = []
    for system in [*parts, parts[0] + parts[1] + parts[2]]:
        with Simulation(system) as sim:
            energies.append(sim.energy()["total"])
            sim.run(200)
            last = sim.system()
    assert energies[-1] == pytest.approx(sum(energies[:-1]))
    assert last.surface.euler == 2
    assert len(last.angles) == len(mesh.angles) + len(rods.angles)


@pytest.mark.filterwarnings("ignore:.*inclusion")
def test_the_public_meshes_run(public_data):
    expected = pd.read_csv(public_data / "meshes" / "expected.csv")
    for row in expected.itertuples():
        path = public_data / "meshes" / row.file
        if row.nonmanifold_edges:
            with pytest.raises(InputError, match=path.name):
                triangulated.from_mesh(path)
            continue
        system = triangulated.from_mesh(path, bending="helfrich")
        with Simulation(system) as sim:
            sim.run(300)
            assert (len(system), sim.system().surface.euler) == (row.V, row.euler)


@pytest.fixture(scope="module")
def framed_run(tmp_path_factory):
    """In two launches, the second on two ranks."""
    knobs = {"n": 144, "steps": 1000, "dump_every": 200, "tension": 0.5, "ramp_steps": 500}
    folder = find_example("framed-sheet").write(tmp_path_factory.mktemp("mesh") / "run", knobs)
    run_folder(folder)
    output_of("run", folder, "--set", "steps=1600", "--ranks", "2")
    return folder


def test_each_frame_has_its_own_triangles(framed_run):
    run = pc.load(framed_run)
    assert (
        [frame.step for frame in run.frames]
        == list(range(0, 1601, 200))
        == list(run.thermo["step"])
    )
    for frame, row in zip(run.frames, run.thermo.itertuples(), strict=True):
        mesh = Mesh(frame.positions, frame.triangles)
        assert len(mesh.border) == row.n_border
        assert 8 * 3**0.5 * mesh.dihedral(clamped=True) == pytest.approx(row.mesh_bending, abs=0.01)
    assert run.thermo["n_border"].nunique() > 1
    with Simulation(run.system()) as sim:
        assert sim.energy()["mesh_bending"] == pytest.approx(row.mesh_bending, abs=0.01)


def test_a_run_exports_its_changing_triangles(framed_run, tmp_path):
    output_of("mesh", framed_run, "--vtk", tmp_path / "run.pvd")
    counts = [len(meshio.read(file).cells[0]) for file in sorted(tmp_path.glob("*/*.vtu"))]
    assert counts == [len(frame.triangles) for frame in pc.load(framed_run).frames]


def test_missing_triangles_are_an_error(framed_run, tmp_path):
    folder = shutil.copytree(framed_run, tmp_path / "copy")
    (folder / "triangles.dump").unlink()
    with pytest.raises(InputError, match=r"triangles\.dump: has the triangles of 0 frames"):
        pc.load(folder).frame()


def test_replicas_exchange_their_rigidity_and_keep_their_triangles(tmp_path):
    knobs = {"n": 400, "steps": 400, "dump_every": 200, "thermo_every": 100}
    folder = find_example("vesicle").write(tmp_path / "run", knobs)
    add_ladder(folder, "bending_modulus", [20, 20.2], swap_every=100)
    run_folder(folder)
    state = pc.load(folder).exchange.runs[1]
    assert not np.array_equal(state.frame().triangles, state.frame(0).triangles)
    assert state.frame().surface.edge_lengths.max() < 1.33

    with pytest.raises(InputError, match="tension cannot be exchanged"):
        add_ladder(triangulated.sheet(100).write(tmp_path / "sheet"), "tension", [0, 1])


def test_rigidity_and_tension_come_back_from_an_exact_spectrum():
    q = np.linspace(0.2, 1, 9)
    power = 1 / (0.7 * q**2 + 13 * q**4)
    table = pd.DataFrame({"q": q, "power": np.where(q > 0.8, 1, power), "error": 0.01 * power})
    rigidity, tension = elasticity.rigidity_and_tension(table, largest_q=0.75)
    assert (rigidity.value, tension.value) == pytest.approx((13, 0.7))

    # The Laplacian of a triangular lattice with edges of 1.1, along a row.
    felt = (2 * (1 - np.cos(1.1 * q)) + 4 * (1 - np.cos(0.55 * q))) * 2 / (3 * 1.1**2)
    table["power"] = 1 / (13 * felt**2)
    assert elasticity.rigidity_and_tension(table, 0.75, 1.1)[0].value == pytest.approx(
        13, rel=0.003
    )


@pytest.mark.parametrize(
    ("builder", "arguments", "message"),
    [
        ("sheet", {"n": 3}, "n cannot be 3"),
        ("sheet", {"bending_rigidity": 5, "bending_modulus": 5}, "not both"),
        ("sheet", {"curvatures": [0.1]}, "need bending='helfrich'"),
        ("sheet", {"area": 2000}, "The edges would be"),
        ("sheet", {"area": 1100}, "too far from its rest value"),
        ("sheet", {"area": 1000, "tension": 1}, "A tension needs"),
        ("sheet", {"pressure": 1}, "need a closed surface"),
        ("sheet", {"bendng": "helfrich"}, "Did you mean 'bending'"),
        ("framed_sheet", {"box": 20}, "at least 32.1 wide"),
        ("framed_sheet", {"bending": "helfrich"}, "e_frame is not calibrated"),
        ("vesicle", {"n": 300, "reduced_volume": 0.2}, "this start goes down to"),
        ("vesicle", {"n": 300, "box": 5}, "the membrane is .* in size"),
        ("vesicle", {"n": 300, "types": [1] * 300}, "from 0 to 0"),
        ("vesicle", {"n": 300, "boundary": "frame"}, "needs a sheet with a border"),
        ("torus", {"n": 500, "reduced_volume": 0.3}, "this shape has 0.7"),
        ("tube", {"n": 100, "length": 80}, "needs more than 100 vertices"),
    ],
)
def test_errors(builder, arguments, message):
    with pytest.raises(InputError, match=message):
        getattr(triangulated, builder)(**arguments)

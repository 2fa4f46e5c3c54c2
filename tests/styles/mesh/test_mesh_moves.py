"""The Monte Carlo moves of a mesh, each against a distribution that is known exactly."""

import numpy as np
import pytest
from support.lammps import evaluate, instruction_sets, run_deck, set_up
from support.plain_mesh import Mesh, fene, frame_distance, wall
from support.systems import heated, jiggled, moved
from support.tiny_meshes import (
    BATH,
    BOX,
    KT,
    SPRINGS,
    assert_mean,
    assert_samples,
    octahedron,
    pyramid,
    springs,
    state_of,
    thermo_of,
    wheel,
)

from pyclathrin import Simulation, SimulationError
from pyclathrin.models import triangulated
from pyclathrin.run_folder import commands
from pyclathrin.run_folder.data_file import read_data_file
from pyclathrin.run_folder.thermo import read_thermo
from pyclathrin.surface import cleaned


def helfrich(mesh, spontaneous=0.0):
    return mesh.helfrich(spontaneous) if (mesh.curvature_vectors()[1] > 0).all() else np.inf


FLIPS = {
    "dihedral": (
        wheel,
        "bending/dihedral 0.7 area 2 2.5",
        lambda m: 0.7 * m.dihedral() + 2 * (m.area - 2.5) ** 2,
    ),
    "laplacian": (wheel, "bending/laplacian 0.9", lambda m: 0.9 * m.laplacian()),
    "helfrich": (
        octahedron,
        "bending/helfrich 0.05 area 0.5 5",
        lambda m: 0.05 * helfrich(m) + 0.5 * (m.area - 5) ** 2,
    ),
    "global": (
        octahedron,
        "bending/helfrich 0.04 curvature 1 0.8 volume 2 0.6 pressure 0.7 area_difference 0.1 7",
        lambda m: (
            0.04 * helfrich(m, 0.8)
            + 2 * (m.volume - 0.6) ** 2
            - 0.7 * m.volume
            + 0.1 * (m.integrated_curvature() - 7) ** 2
        ),
    ),
}


@pytest.mark.parametrize("name", FLIPS)
def test_flips_sample_every_triangulation_by_its_weight(name, tmp_path):
    build, terms, energy = FLIPS[name]
    lines = f"angle_coeff 1 {SPRINGS} {terms}\nfix flip all mesh/flip 1 {BATH} attempts 10"
    assert_samples(build(), lines, lambda m: springs(m) + energy(m), [False], tmp_path)


@pytest.mark.parametrize("flips", [False, True])
@pytest.mark.parametrize("bending", ["dihedral", "laplacian"])
def test_border_moves_sample_every_border_by_its_weight(bending, flips, tmp_path):
    system, inset = pyramid(), 5.0

    def energy(mesh):
        distances = frame_distance(system.unwrapped[mesh.border], BOX, inset, width=0.6)
        bent = mesh.dihedral(clamped=True) if bending == "dihedral" else mesh.laplacian()
        area = 1.5 * (mesh.area - 0.35 * len(mesh.areas)) ** 2
        return springs(mesh) + 0.8 * bent + area + np.sum(0.4 + wall(distances, 9, 0.6))

    lines = (
        f"angle_coeff 1 {SPRINGS} bending/{bending} 0.8 area/triangle 1.5 0.35\n"
        f"fix frame all mesh/frame 1 {BATH} energy 0.4 inset {inset} band 0.6 4 wall 9 0.6 "
        "shifts 0 1 border 300\n" + flips * f"fix flip all mesh/flip 1 {BATH} attempts 5"
    )
    assert_samples(system, lines, energy, [True, *flips * [False]], tmp_path)


def test_the_frame_samples_its_wall_and_tension(tmp_path):
    system = jiggled(triangulated.framed_sheet(48, box=14, boundary="fixed"), 0.03, 0)
    border = system.positions[Mesh(system.positions, system.triangles).border]
    insets = np.linspace(3, 5, 2001)
    walls = np.array([wall(frame_distance(border, system.box, r)).sum() for r in insets])
    weights = np.exp(-(walls - 0.2 * (14 - 2 * insets) ** 2) / KT)
    lines = f"fix frame all mesh/frame 1 {BATH} energy 0 tension 0.2 border 0 shifts 300 0.05"
    seen = thermo_of(system, lines, "f_frame f_frame[3]", 3000, tmp_path)
    assert_mean(seen["f_frame[3]"], np.average(insets, weights=weights), precision=0.02)
    assert_mean(seen["f_frame"], np.average(np.minimum(walls, 1e9), weights=weights), precision=0.1)


def test_the_forces_of_the_frame():
    system = jiggled(triangulated.framed_sheet(48, box=14, boundary="fixed"), 0.03, 0)
    lines = f"fix frame all mesh/frame 1 {BATH} energy 0.7 inset 4.3 band 0.3 0.04 wall 5 0.9\n"

    def energy(positions):
        mesh = Mesh(positions, system.triangles)
        distances = frame_distance(positions[mesh.border], system.box, 4.3, 0.3, 0.04)
        clamp = mesh.dihedral(clamped=True) - mesh.dihedral()
        return np.sum(0.7 + wall(distances, 5, 0.9)) + system.components[0].model.modulus * clamp

    held, free = evaluate(system, lines), evaluate(system)
    assert held.energy - free.energy == pytest.approx(energy(system.positions), rel=1e-10)
    step = 1e-6 * np.random.default_rng(0).normal(size=(len(system), 3))
    work = (energy(system.positions - step) - energy(system.positions + step)) / 2
    assert np.sum((held.forces - free.forces) * step) == pytest.approx(work, rel=1e-5)


def test_the_barostat_counts_every_vertex(tmp_path):
    """With the vertices frozen, the side L has the weight L^(2N) exp((tension L² - U) / kT)."""
    system = jiggled(triangulated.sheet(36, boundary="fixed"), 0.05, 0)
    sides = system.box[0] * np.linspace(0.8, 1.5, 500)

    def energy(side):
        scale = np.array([side / system.box[0], side / system.box[0], 1])
        mesh = Mesh(system.positions * scale, system.triangles, system.box * scale)
        return fene(mesh.lengths, 5, 1.0, 1.3).sum() + wall(1.2 - mesh.distances(), 9, 0.8).sum()

    logs = (
        2 * len(system) * np.log(sides) + (0.4 * sides**2 - np.array(list(map(energy, sides)))) / KT
    )
    lines = (
        "angle_coeff 1 tether/fene 5 1.0 1.3\npair_coeff * * strength 9 onset 1.2 limit 0.4\n"
        f"fix box all mesh/barostat 1 {BATH} step 0.4 tension 0.4"
    )
    seen = thermo_of(system, lines, "lx ly", 6000, tmp_path)
    assert_mean(seen["lx"], np.average(sides, weights=np.exp(logs - logs.max())), precision=0.03)
    np.testing.assert_allclose(seen["lx"], seen["ly"])


@pytest.mark.parametrize("couple", ["yes", "no"])
def test_the_barostat_gives_the_virial_tension(couple, tmp_path):
    system = triangulated.sheet(64, bending="laplacian", boundary="fixed")
    lines = (
        "timestep 0.005\nfix move all langevin/oriented temp 1 damp 0.3 seed 1 rotate no\n"
        f"fix box all mesh/barostat 10 temp 1 seed 1 step 0.1 tension 3 couple {couple}\n"
        "compute stress all pressure NULL virial\n"
        "variable tension equal (c_stress[3]-(c_stress[1]+c_stress[2])/2)*lz"
    )
    assert_mean(thermo_of(system, lines, "v_tension", 30_000, tmp_path, 20)["tension"], 3, 1.0)


@pytest.mark.parametrize(
    "terms", ["bending/dihedral 2 pressure 3", "bending/helfrich 1 curvature 1 0.5 volume 3 1"]
)
def test_vertex_moves_obey_the_virial_theorem(terms, tmp_path):
    """<r · F> is -kT for each coordinate but those of the centre."""
    lines = (
        f"angle_coeff 1 tether/fene 20 1.0 0.8 {terms} area 2 8\n"
        "pair_coeff * * strength 60 onset 1.2 limit 0.2\nneighbor 1.0 bin\n"
        f"fix move all mesh/mc 1 {BATH} step 0.25\n"
        "compute stress all pressure NULL virial\nvariable virial equal 3*c_stress*vol"
    )
    seen = thermo_of(triangulated.vesicle(12, box=12), lines, "v_virial", 30_000, tmp_path, 2)
    assert_mean(seen["virial"], -33 * KT, precision=5)


@pytest.mark.parametrize("terms", ["", "curvature 1 0.3 volume 0.5 50 area_difference 0.5 30"])
def test_instruction_sets_make_the_same_moves_anywhere_in_the_box(terms):
    """The 158 triangles fill no whole number of wide packs."""
    middle = triangulated.vesicle(81, box=12)
    lines = (
        "angle_style mesh precision double\n"
        f"angle_coeff 1 tether/fene 8 1.1 0.9 bending/helfrich 1 area 1 68 {terms}\n"
        f"fix move all mesh/mc 1 {BATH} step 0.15\nfix flip all mesh/flip 1 {BATH}\n"
    )
    expected = evaluate(middle, lines, steps=20, extra="f_flip[1] f_move[1]")
    assert expected.thermo.filter(like="f_").iloc[-1].between(0.01, 0.99).all()
    shift = np.array([6.1, -5.8, 5.5])
    for simd in instruction_sets():
        found = evaluate(moved(middle, shift), lines, steps=20, simd=simd)
        assert found.system.unwrapped - shift == pytest.approx(expected.system.unwrapped, abs=1e-9)
        assert found.energy == pytest.approx(expected.energy, rel=1e-9)


def test_the_surface_stays_a_manifold_over_ten_million_attempts():
    """Without bending or repulsion and with long tethers, only the rules keep it one."""
    system = jiggled(triangulated.framed_sheet(100, bending_modulus=0, area_stiffness=0), 0.03, 0)
    with Simulation(system, thermostat=False) as sim:
        sim.lammps.commands_string(
            "pair_coeff * * strength 1 onset 0.2 limit 0\nunfix mesh_move\nangle_coeff 1 "
            f"tether/fene 3 1 0.9\nfix mesh_flip all mesh/flip 1 {BATH} attempts 20\nfix "
            f"mesh_frame all mesh/frame 1 {BATH} energy 1 band 3 4 shifts 0 1 border 10"
        )
        seen, attempts = set(), 0
        for _ in range(10):
            sim.run(280)
            surface = sim.system().surface
            assert len(cleaned(surface).triangles) == len(surface.triangles)
            assert surface.euler == 1
            assert len(np.unique(surface.sides, axis=0)) == len(surface.sides)
            attempts += 280 * 20 * (len(surface.edges) - len(surface.boundary_edges))
            seen.add(len(surface.triangles))
        assert attempts > 1e7
        assert len(seen) > 2
        assert sim.lammps.eval("v_flip_acceptance") > 0.05


def with_dynamics(system):
    return "\n".join(["variable seed index 3", *commands.dynamics(system), ""])


@pytest.mark.parametrize(
    ("ranks", "build"), [(2, "framed_sheet"), (4, "framed_sheet"), (2, "sheet"), (2, "torus")]
)
def test_ranks_agree(ranks, build, tmp_path):
    with Simulation(heated(getattr(triangulated, build)(196, bending_modulus=4.0))) as sim:
        sim.run(1000)
        system = sim.system()
    system = system.with_parameters(flip_every=5, frame_every=5)

    def outcome(count):
        deck = set_up(system, tmp_path) + with_dynamics(system)
        run_deck(deck + "run 50\nwrite_data end.data nocoeff nolabelmap\n", tmp_path, ranks=count)
        return read_data_file(tmp_path / "end.data", system.components)

    serial, parallel = outcome(1), outcome(ranks)
    assert state_of(serial.triangles) == state_of(parallel.triangles) != state_of(system.triangles)
    np.testing.assert_allclose(parallel.unwrapped, serial.unwrapped, atol=1e-4)
    np.testing.assert_allclose(parallel.box, serial.box)


@pytest.mark.validation
def test_vertices_diffuse_only_with_flips():
    def spread(flip_every):
        system = triangulated.sheet(100, boundary="fixed", flip_every=flip_every)
        with Simulation(system, damp=10) as sim:
            sim.run(40_000)
            moves = (sim.system().unwrapped - system.unwrapped)[:, :2]
            rate = sim.lammps.eval("v_flip_acceptance") if flip_every else 0
        return moves.var(axis=0).sum(), rate

    (fluid, acceptance), (solid, _) = spread(20), spread(0)
    assert fluid > 2
    assert solid < 0.1
    assert 0.012 < acceptance < 0.025


def test_flips_leave_giani_vertices_five_edges():
    with Simulation(
        triangulated.sheet(100, bending="laplacian", bending_modulus=0.5, k_m=30)
    ) as sim:
        sim.run(2000)
        assert sim.system().surface.degrees.min() == 5


def test_a_restart_keeps_the_frame_and_the_counts(tmp_path):
    system = triangulated.framed_sheet(100)
    output = "thermo_style custom step pe f_mesh_frame[*] f_mesh_flip[1]\n"
    later = (
        f"clear\nread_restart state.restart\n{with_dynamics(system)}{output}log after.log\nrun 0\n"
    )
    first = f"{with_dynamics(system)}{output}run 600\nwrite_restart state.restart\n"
    run_deck(set_up(system, tmp_path) + first + later, tmp_path, ranks=2)
    before, after = (read_thermo(tmp_path / name).iloc[-1] for name in ("log.lammps", "after.log"))
    np.testing.assert_allclose(after, before, rtol=1e-5)


@pytest.mark.parametrize(
    ("build", "lines", "message"),
    [
        ("vesicle", f"fix f all mesh/frame 1 {BATH} energy 1", "one closed border, but has 0"),
        (
            "framed_sheet",
            f"displace_atoms all move 1 0 0\nfix f all mesh/frame 1 {BATH} energy 1",
            "no frame holds",
        ),
        (
            "framed_sheet",
            f"fix f all mesh/frame 1 {BATH} energy 1 inset 3.9",
            r"border atom \d+ is",
        ),
        ("framed_sheet", f"fix f all mesh/frame 1 {BATH} energy 1 inset 0.1", "do not fit"),
        (
            "framed_sheet",
            f"fix f all mesh/frame 1 {BATH} energy 1\nfix b all mesh/barostat 1 {BATH} step 0.1",
            "would ignore fix f",
        ),
        ("sheet", f"group few id 1:5\nfix f few mesh/flip 1 {BATH}", "only 5 of the 100 vertices"),
        (
            "sheet",
            f"angle_style zero\nangle_coeff *\nfix f all mesh/flip 1 {BATH}",
            "needs angle_style mesh",
        ),
        ("sheet", "fix f all mesh/flip 1 temp 0 seed 1", "'temp' must be positive"),
        ("sheet", f"fix f all mesh/mc 1 {BATH} step 0.4", "half the neighbour skin"),
        ("sheet", f"fix f all mesh/barostat 1 {BATH} step 5", "outrun"),
        (
            "sheet",
            "write_data a.data nocoeff\nclear\natom_style hybrid molecular ellipsoid\nread_data "
            f"a.data\nangle_style mesh\nangle_coeff 1 {SPRINGS}\nfix f all mesh/flip 1 {BATH}",
            "extra/angle/per/atom 12",
        ),
    ],
)
def test_errors(build, lines, message):
    with pytest.raises(SimulationError, match=message):
        evaluate(getattr(triangulated, build)(100), lines + "\n", steps=1)


def test_vertex_moves_refuse_several_ranks():
    with pytest.raises(SimulationError, match="one rank only"):
        evaluate(triangulated.sheet(100), f"fix f all mesh/mc 1 {BATH} step 0.1\n", ranks=2)

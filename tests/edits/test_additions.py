"""Edits that add, remove, renumber or rewire particles, and what the frames then hold."""

from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from support.edits import ALL, Edit, insert, lmp, new_folder, on_each_model

import pyclathrin as pc
from pyclathrin.measure import cages
from pyclathrin.models import patchy, stock
from pyclathrin.run_folder.data_file import data_file_text
from pyclathrin.run_folder.folder import RunFolder

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SEGMENTED = ("segmented", "coated pit")
MESHES = ("mesh vesicle", "mesh sheet")
DYNAMIC = ("patchy", "rigid patchy", "meshless", *MESHES)

STYLES = """\
variable spare_pair_style index "lj/cut 2.0"
variable spare_bond_style index fene
variable spare_angle_style index cosine"""
FORCES = """\
labelmap atom ${first_spare_type} bead
labelmap bond ${first_spare_bond_type} link
labelmap angle ${first_spare_angle_type} bend
pair_coeff * bead lj/cut 0.5 0.9
bond_coeff link fene 30.0 1.5 0.0 1.0
angle_coeff bend cosine 2.0
"""
MOVE = """
group polymer type bead
fix polymer polymer langevin/oriented temp 1.0 damp 1.0 seed ${seed}"""
TEMPLATE = """\
molecule chain chain.mol
if "!${resumed}" then "create_atoms 0 random 1 7 NULL mol chain 7 overlap 1.1 maxtry 100\""""
FILES = {
    "chain.mol": """A chain

3 atoms\n2 bonds\n1 angles

Coords\n\n1 0 0 0\n2 0.97 0 0\n3 1.5 0.8 0

Types\n\n1 bead\n2 bead\n3 bead

Bonds\n\n1 link 1 2\n2 link 2 3

Angles\n\n1 bend 1 2 3

Masses\n\n1 2.5\n2 2.5\n3 2.5
""",
    "chain.data": """A chain

3 atoms\n2 bonds\n1 angles\n1 atom types\n1 bond types\n1 angle types
0 5 xlo xhi\n0 5 ylo yhi\n0 5 zlo zhi

Atoms # hybrid\n\n1 1 0.5 1 1 1 0 2.5\n2 1 1.47 1 1 1 0 2.5\n3 1 2 1.8 1 1 0 2.5

Bonds\n\n1 1 1 2\n2 1 2 3

Angles\n\n1 1 1 2 3
""",
}
BY_HAND = """\
variable last equal $(atoms)+3
create_atoms bead single 0.5 1 1
create_atoms bead single 1.47 1 1
create_atoms bead single 2 1.8 1
create_bonds single/bond ${first_spare_bond_type} $(v_last-2) $(v_last-1)
create_bonds single/bond ${first_spare_bond_type} $(v_last-1) ${last}
create_bonds single/angle ${first_spare_angle_type} $(v_last-2) $(v_last-1) ${last}
set type bead shape 0.8 0.8 0.8
set type bead mass 2.5"""
DATA_FILE = """\
read_data chain.data add append &
    offset $(v_first_spare_type-1) $(v_first_spare_bond_type-1) $(v_first_spare_angle_type-1) 0 0"""


def prepare(folder, room=STYLES):
    for name, text in FILES.items():
        (folder / name).write_text(text)
    insert(folder, room, "include system")
    return folder


def run_to_the_end(folder):
    """Return the run, once its last frame is known to hold what LAMMPS's write_data does."""
    with (folder / "in.lammps").open("a") as deck:
        deck.write("write_data end.data nocoeff nofix nolabelmap\n")
    screen, status = lmp(folder)
    assert status == 0, screen
    run = pc.load(folder)
    assert_holds(run.frames[-1], folder / "end.data")
    return run


def assert_holds(frame, data_file):
    blocks = data_file.read_text().split("\n\n")
    tables = {
        title.split()[0]: np.loadtxt(rows.splitlines(), ndmin=2)
        for title, rows in pairwise(blocks)
        if title.startswith(("Atoms", "Bonds", "Angles"))
    }
    atoms = tables["Atoms"][np.argsort(tables["Atoms"][:, 0])]
    low, high = np.loadtxt(blocks[2].splitlines(), usecols=(0, 1)).T
    np.testing.assert_allclose(frame.box, high - low)
    np.testing.assert_array_equal([frame.ids, frame.types + 1], atoms[:, :2].T)
    np.testing.assert_array_equal(frame.molecules + 1, atoms[:, 5])
    unwrapped = atoms[:, 2:5] - low + atoms[:, 8:] * frame.box
    np.testing.assert_allclose(frame.unwrapped, unwrapped, atol=1e-4)
    for title, members, types in (
        ("Bonds", frame.bonds, frame.bond_types),
        ("Angles", frame.angles, frame.angle_types),
    ):
        written = tables[title][:, 1:].tolist() if title in tables else []
        assert sorted(np.column_stack([types + 1, frame.ids[members]]).tolist()) == sorted(written)


def between_runs(lines):
    return f"run 20\nwrite_data half.data nocoeff nofix nolabelmap\n{lines}"


def both_halves(folder, changes=None):
    """The edit stands between two runs. It must alter the array `changes` of the frames."""
    run = run_to_the_end(folder)
    assert [frame.step for frame in run.frames] == [0, 20, 40]
    assert_holds(run.frames[1], folder / "half.data")
    if changes:
        assert not np.array_equal(*(getattr(frame, changes) for frame in run.frames[1:]))
    return run


def temperature_of(frame, spins=3):
    """Equipartition, where each particle of the models has this many rotations that take heat."""
    own = ~frame.select(frame.components[0].name)
    spinning = np.any(frame.angular_momenta[own] != 0, axis=1)
    twice_kinetic = frame.masses @ (frame.velocities**2).sum(axis=1)
    twice_kinetic += np.sum((frame.angular_momenta**2).sum(axis=1) / frame.inertias)
    return twice_kinetic / (3 * len(frame) + spins * np.sum(~own) + 3 * spinning.sum())


def assert_temperature(run):
    frame = run.frames[-1]
    if not getattr(frame.components[0].model, "rigid", False):
        spins = 0 if len(frame.triangles) else 2 if frame.in_membrane.any() else 3
        assert run.thermo["temperature"].iloc[-1] == pytest.approx(temperature_of(frame, spins))


def energy_of_the_chain(frame):
    chain = np.flatnonzero(frame.select("additions"))
    apart = frame.positions[chain, None] - frame.positions
    distances = np.linalg.norm(apart - frame.box * np.round(apart / frame.box), axis=2)
    near = distances[(np.arange(len(frame)) < chain[:, None]) & (distances < 2.0)]
    first, second = np.diff(frame.unwrapped[chain], axis=0)
    lengths = np.linalg.norm([first, second], axis=1)
    fene = -0.5 * 30 * 1.5**2 * np.log(1 - (lengths / 1.5) ** 2).sum()
    bend = 2.0 * (1 - first @ second / lengths.prod())
    return fene + bend + np.sum(4 * 0.5 * ((0.9 / near) ** 12 - (0.9 / near) ** 6))


def has_a_chain(folder):
    run = run_to_the_end(prepare(folder))
    frame, row = run.frames[-1], run.thermo.iloc[-1]
    assert frame.masses[frame.select("additions")] == pytest.approx(3 * [2.5])
    assert row["spare_energy"] == pytest.approx(energy_of_the_chain(frame), abs=0.01)
    assert_temperature(run)
    chain = run.universe.select_atoms("segid additions")
    assert (len(chain.residues), len(chain.bonds)) == (1, 2)
    run.universe.trajectory[-1]
    np.testing.assert_allclose(chain.positions, frame.unwrapped[-3:], atol=1e-4)
    assert np.abs(frame.unwrapped - run.frames[0].unwrapped)[-3:].min() > 0
    with pytest.warns(match="leaves out the deck's own 3 particles, 2 bonds and 1 angles"):
        assert len(run.system()) == len(frame) - 3


def is_refused(folder, message):
    with pytest.raises(pc.SimulationError, match=message):
        pc.simulate(prepare(folder))


def lacks_masses(folder):
    (prepare(folder) / "chain.mol").write_text(FILES["chain.mol"].partition("Masses")[0])
    with pytest.raises(pc.SimulationError, match=r"create_atoms: .* needs a Masses section"):
        pc.simulate(folder)


def is_doubled(folder):
    run = run_to_the_end(folder)
    assert len(run.frames[0]) == len(run.universe.atoms) == 2 * len(RunFolder(folder).start())
    if "temperature" in run.thermo:
        assert_temperature(run)


def is_renumbered(folder):
    run = both_halves(folder)
    before, after = run.frames[1:]
    assert np.linalg.norm(after.positions - before.positions, axis=1).max() > 2
    if after.coats():
        assert len(cages.census(after)) == len(cages.census(before))
    with pytest.warns(match="`reset_atoms id` renumbers particles"):
        _ = run.universe


def has_lost_atoms(folder):
    run = both_halves(folder, "ids")
    first, last = run.frames[0], run.frames[-1]
    if "temperature" in run.thermo:
        assert_temperature(run)
    universe = run.universe
    present = universe.trajectory[-1].data["present"]
    np.testing.assert_array_equal(universe.atoms.ids, first.ids)
    np.testing.assert_array_equal(universe.atoms.ids[present], last.ids)
    np.testing.assert_allclose(universe.atoms.positions[present], last.unwrapped, atol=1e-4)
    assert np.isnan(universe.atoms.positions[~present]).all()


def gains_atoms(folder):
    run = run_to_the_end(prepare(folder, 'variable spare_pair_style index "lj/cut 1.0"'))
    assert [frame.select("additions").sum() for frame in run.frames] == [0, 2, 4]
    assert_temperature(run)
    own = run.universe.select_atoms("segid additions")
    assert [np.isfinite(own.positions[:, 0]).sum() for _ in run.universe.trajectory] == [0, 2, 4]


def loses_a_bond(folder):
    run = run_to_the_end(prepare(folder))
    assert [len(frame.bonds) - len(run.frames[0].bonds) for frame in run.frames] == [0, 0, -1]
    assert len(run.universe.select_atoms("segid additions").bonds) == 1


def has_bonds_off(folder):
    assert lmp(folder)[1] == 0
    before, after = pc.load(folder).frames[1:]
    np.testing.assert_array_equal(after.bonds, before.bonds[before.bond_types != 5])
    assert len(after.bonds) == len(before.bonds) - 3 * 28


def has_steps(folder, steps):
    run = run_to_the_end(folder)
    assert [frame.step for frame in run.frames] == steps
    return run


def starts_again(folder):
    run = has_steps(folder, [0, 20, 0, 20, 40])
    assert_holds(run.frames[1], folder / "half.data")
    assert len(run.frames[2].bonds) == len(run.frames[1].bonds) - 3 * 28
    assert [frame.time for frame in run.frames] == pytest.approx([0, 0.1, 5, 5.1, 5.2])


def is_cut(folder):
    assert lmp(folder)[1] == 0
    run, whole = pc.load(folder), RunFolder(folder).start()
    with pytest.warns(match="`dump_modify thresh`"):
        frame = run.frames[0]
    with pytest.warns(), pytest.raises(pc.InputError, match=r"thresh`.* no whole system"):
        run.system()
    np.testing.assert_allclose(frame.positions, whole.positions[4:], atol=1e-4)
    for kind in ("bonds", "angles"):
        kept = getattr(whole, kind)[(getattr(whole, kind) >= 4).all(axis=1)]
        assert sorted(map(sorted, getattr(frame, kind) + 4)) == sorted(map(sorted, kept))


def ends_early(folder):
    assert lmp(folder)[1] == 0
    run = pc.load(folder)
    with pytest.warns(match="last frame is of step 20.* `undump`"):
        assert_holds(run.frame(), folder / "half.data")


COMES_BACK = "The polymer is the component `additions` of the frames and of the universe."
EDITS = [
    Edit(
        "`create_atoms` with a `molecule` template",
        f"{COMES_BACK} The template needs a `Masses` section.",
        FORCES + TEMPLATE + MOVE,
        DYNAMIC,
        has_a_chain,
    ),
    Edit(
        "`create_atoms` and `create_bonds`",
        f"{COMES_BACK} Its beads are points, unless `set` gives them a `shape`.",
        FORCES + BY_HAND + MOVE,
        ("patchy", "meshless", "mesh vesicle"),
        has_a_chain,
    ),
    Edit(
        "`read_data ... add append`",
        f"{COMES_BACK} The file must be for the atom style `hybrid molecular ellipsoid`.",
        FORCES + DATA_FILE + MOVE,
        ("patchy", "meshless", "mesh vesicle"),
        has_a_chain,
    ),
    Edit(
        "A polymer beside `fix patchy/mc` or `fix segmented`",
        "It is refused, since the moves of these two fixes know only their own model.",
        FORCES + TEMPLATE + MOVE,
        ("patchy Monte Carlo", *SEGMENTED),
        partial(is_refused, message="fix (patchy/mc|segmented)"),
    ),
    Edit(
        "A `molecule` template without masses",
        "It is refused, since each atom has a mass of its own.",
        FORCES + TEMPLATE,
        ("patchy",),
        lacks_masses,
    ),
    Edit(
        "`mass` for a type of your own",
        "It is refused, since it would have no effect. Use `set type ... mass`.",
        FORCES + "create_atoms bead single 1 1 1\nmass bead 3.0",
        ("meshless",),
        partial(is_refused, message="'mass 4 3' has no effect"),
    ),
    Edit(
        "`fix deposit`",
        "Each frame has the atoms that are there. In the universe, the others are at NaN.",
        "pair_coeff * ${first_spare_type} lj/cut 1.0 0.9\nregion corner block 0 3 0 3 0 3\n"
        "fix rain all deposit 4 ${first_spare_type} 10 7 region corner near 1.0 vz 1 2",
        ("patchy", "meshless", "mesh vesicle"),
        gains_atoms,
    ),
    Edit(
        "`fix evaporate`",
        "Each frame has the atoms that are left, and the temperature counts only those.",
        between_runs("region all block INF INF INF INF INF INF\nfix loss all evaporate 5 2 all 7"),
        ("meshless",),
        has_lost_atoms,
        before="run",
    ),
    Edit(
        "`delete_atoms`",
        "Later frames lack those atoms and their bonds, and the temperature counts the rest.",
        between_runs("group gone id 1 2 3\ndelete_atoms group gone mol yes bond yes"),
        ("patchy", "patchy Monte Carlo", "meshless", "segmented"),
        has_lost_atoms,
        before="run",
    ),
    Edit(
        "`replicate`",
        "The frames, the universe and the temperature are those of the larger system.",
        "replicate 2 1 1",
        ("patchy", "patchy Monte Carlo", "meshless", "segmented"),
        is_doubled,
    ),
    Edit(
        "`reset_atoms id`",
        "The frames have the new order and the bonds in it. Between two runs, the universe warns "
        "that it cannot follow single atoms.",
        between_runs("reset_atoms id sort yes"),
        tuple(model for model in ALL if model not in ("rigid patchy", "mesh sheet")),
        is_renumbered,
        before="run",
    ),
    Edit(
        "`reset_atoms id` with rigid triskelia",
        "LAMMPS refuses it once `fix rigid/small` exists, so put it before `include "
        "dynamics.lammps`.",
        "reset_atoms id sort yes",
        ("rigid patchy",),
        refused="reset_atoms id",
    ),
    Edit(
        "`reset_atoms mol` or `image`",
        "The frames have the new molecules and image flags.",
        between_runs("reset_atoms mol all offset 100\nreset_atoms image all"),
        ALL,
        partial(both_halves, changes="molecules"),
        before="run",
    ),
    Edit(
        "`delete_bonds`",
        "Later frames lack the bonds that it has turned off or removed.",
        between_runs("delete_bonds all bond 6"),
        ("patchy",),
        has_bonds_off,
        before="run",
    ),
    Edit(
        "`fix bond/break`",
        "Each frame has the bonds that are left. The universe has those that never break.",
        FORCES + TEMPLATE + MOVE + "\nfix snap polymer bond/break 30 ${first_spare_bond_type} 0.1",
        ("patchy", "meshless", "mesh vesicle"),
        loses_a_bond,
    ),
    Edit(
        "`set ... type`",
        "Later frames have the new types.",
        between_runs("set atom 1*9 type 2"),
        ("meshless",),
        partial(both_halves, changes="types"),
        before="run",
    ),
    Edit(
        "`change_box`",
        "Each frame has its own box, whose lower corner is the origin of its positions.",
        between_runs("change_box all z delta -1 2 remap"),
        ALL,
        partial(both_halves, changes="box"),
        before="run",
    ),
    Edit(
        "`reset_timestep`",
        "LAMMPS allows it only while no dump has written. After `undump` and a new `dump "
        "trajectory`, steps may repeat, and each frame has its own time and bonds.",
        between_runs(
            "undump trajectory\nreset_timestep 0 time 5\ndelete_bonds all bond 6 remove\n"
            "dump trajectory all custom 20 trajectory.lammpstrj id type mol x y z ix iy iz "
            "c_quaternion[*]\ndump_modify trajectory append yes "
            "colname 10 quatw colname 11 quati colname 12 quatj colname 13 quatk"
        ),
        ("patchy",),
        starts_again,
        before="run",
    ),
    Edit(
        "`dump_modify trajectory every`",
        "Frames come at the new interval, each with its own bonds and triangles.",
        "dump_modify trajectory every 8",
        ALL,
        partial(has_steps, steps=[0, 8, 16, 24, 32, 40]),
        before="run",
    ),
    Edit(
        "`dump_modify trajectory thresh`",
        "Frames have only the atoms that pass. If the models' particles are left out, they warn, "
        "and `run.system()` is refused.",
        "dump_modify trajectory thresh id > 4",
        ALL,
        is_cut,
        before="run",
    ),
    Edit(
        "`undump trajectory`",
        "The frames end there, and `run.frame()` warns that the last one is not the run's end.",
        between_runs("undump trajectory"),
        ALL,
        ends_early,
        before="run",
    ),
    Edit(
        "`undump triangles`",
        "The frames keep their own triangles.",
        between_runs("undump triangles"),
        (*MESHES, "coated pit"),
        both_halves,
        before="run",
    ),
]


@on_each_model(EDITS)
def test_edit(edit, model, tmp_path):
    edit.attempt(model, tmp_path)


@pytest.fixture(scope="module")
def rods_and_a_chain(tmp_path_factory):
    """A run that went on from its checkpoint, on two ranks."""
    folder = prepare(new_folder("meshless", tmp_path_factory.mktemp("chain") / "run", rods=2))
    insert(folder, FORCES + TEMPLATE + MOVE)
    assert lmp(folder, "-var", "steps", 20)[1] == 0
    assert lmp(folder, ranks=2)[1] == 0
    return pc.load(folder)


def test_additions_resume_and_leave_the_models_energies_alone(rods_and_a_chain):
    run = rods_and_a_chain
    assert [(frame.step, frame.select("additions").sum()) for frame in run.frames] == [
        (step, 3) for step in (0, 20, 40)
    ]
    row = run.thermo.iloc[-1]
    assert row["spare_energy"] == pytest.approx(energy_of_the_chain(run.frames[-1]), abs=0.01)
    with pytest.warns(match="leaves out"), pc.Simulation(run.system()) as simulation:
        alone = simulation.energy()
    assert alone.pop("total") + row["spare_energy"] == pytest.approx(row["pe"], abs=0.02)
    assert alone["rod_bend"] > 0.1
    assert row[list(alone)].to_dict() == pytest.approx(alone, abs=0.02)


def test_additions_have_no_forces_outside_their_deck(rods_and_a_chain, tmp_path):
    frame = rods_and_a_chain.frames[-1]
    for use in (pc.Simulation, lambda system: system.write(tmp_path / "plain")):
        with pytest.raises(pc.InputError, match="known only to that deck"):
            use(frame)


@pytest.mark.parametrize("shape", ["", "set type bead shape 0.5 0.7 0.9"])
def test_a_frame_with_additions_starts_the_same_deck(shape, tmp_path):
    first, second = (prepare(new_folder("mesh vesicle", tmp_path / name)) for name in "ab")
    move = "group polymer type bead\nfix polymer polymer nve"
    insert(first, f"{FORCES}{TEMPLATE}\n{shape}\n{move}")
    insert(second, FORCES + move)
    end = pc.simulate(first)
    (second / "system.data").write_text(data_file_text(end.frames[-1]))
    stored = pc.load(second).frames[0]
    start = pc.simulate(second, steps=0)
    for frame in (stored, start.frames[0]):
        for name in ("masses", "diameters", "types", "bonds", "bond_types", "quaternions"):
            np.testing.assert_allclose(getattr(frame, name), getattr(end.frames[-1], name), 1e-7)
    for name in ("pe", "spare_energy", "temperature"):
        assert start.thermo[name].iloc[0] == pytest.approx(end.thermo[name].iloc[-1], rel=1e-4)


def test_a_style_that_the_models_have_is_shared(tmp_path):
    box = np.full(3, 9.0)
    system = patchy.monomer(box=box) + stock.spheres([[1, 1, 1]], box)
    folder = prepare(system.write(tmp_path))
    insert(folder, FORCES + BY_HAND.replace(" 1 1\n", " 1 2\n").replace("1.8 1", "1.8 2"))
    run = pc.simulate(folder, steps=0)
    # These folders shift each pair's energy to zero at its cutoff.
    frame = run.frames[0]
    distances = np.linalg.norm(frame.positions[-3:, None] - frame.positions, axis=2)
    pairs = np.sum((distances < 2) & (np.arange(len(frame)) < np.arange(14, 17)[:, None]))
    expected = energy_of_the_chain(frame) - pairs * 4 * 0.5 * (0.45**12 - 0.45**6)
    found = run.thermo[["spare_energy", "excluded_volume"]].iloc[0].sum()
    assert found == pytest.approx(expected, abs=1e-4)


def test_the_temperature_is_that_of_temp_asphere_where_all_have_shapes(tmp_path):
    folder = new_folder("rigid patchy", tmp_path / "run")
    lines = """\
set atom 1*40 shape 0.8 1.0 1.3
unfix triskelia_bath
velocity all create 1.3 7
compute stock all temp/asphere
compute_modify stock extra/dof 5
compute_modify temperature extra/dof 5
thermo_style custom step c_stock c_temperature c_stock[*] c_temperature[*]"""
    insert(folder, lines, "include output")
    thermo = pc.simulate(folder).thermo
    np.testing.assert_allclose(thermo.filter(like="c_temp"), thermo.filter(like="c_stock"), 1e-8)
    assert thermo.filter(like="c_stock").shape == (5, 7)


def test_a_folder_without_a_topology_file_warns_of_rewiring(tmp_path):
    folder = new_folder("patchy", tmp_path / "run")
    insert(folder, "reset_atoms id sort yes")
    assert lmp(folder)[1] == 0
    (folder / "topology.txt").unlink()
    with pytest.warns(match="keep the bonds .* in spite of the deck's `reset_atoms id`"):
        _ = pc.load(folder).frames


def test_a_bead_whose_mass_is_never_set_resumes(tmp_path):
    folder = prepare(new_folder("mesh vesicle", tmp_path / "run"))
    insert(folder, FORCES + 'if "!${resumed}" then "create_atoms bead single 1 1 1"' + MOVE)
    pc.simulate(folder, steps=20)
    frame = pc.simulate(folder, steps=40).frame()
    assert (frame.step, frame.masses[frame.select("additions")].tolist()) == (40, [1.0])

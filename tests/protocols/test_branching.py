import json
import shutil
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pytest
from support.command import output_of, pyclathrin
from support.edits import ALL, insert, lmp, new_folder

import pyclathrin as pc
from pyclathrin.run_folder.deck import command_words

pytestmark = pytest.mark.filterwarnings("error")


def assert_goes_on(child, parent, index=-1):
    start, frame = child.frames[0], parent.frames[index]
    for name in ("types", "bonds", "angles"):
        np.testing.assert_array_equal(getattr(start, name), getattr(frame, name))
    for name in ("box", "unwrapped", "quaternions"):
        np.testing.assert_allclose(getattr(start, name), getattr(frame, name), atol=1e-5)
    energy = parent.thermo.set_index("step").loc[frame.step, "pe"]
    assert child.thermo["pe"][0] == pytest.approx(energy, rel=1e-5, abs=0.02)


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    folder = new_folder("meshless", tmp_path_factory.mktemp("runs") / "sheet", tension=0.8)
    return pc.simulate(folder)


@pytest.mark.parametrize("model", ALL)
def test_a_branch_goes_on_from_its_frame(model, tmp_path):
    parent = pc.simulate(new_folder(model, tmp_path / "a"))
    child = pc.simulate(pc.branch(parent, tmp_path / "b", 1, steps=20, seed=2))
    assert_goes_on(child, parent, 1)
    assert list(child.thermo) == list(parent.thermo)
    assert child.thermo["step"].tolist() == [0, 10, 20]


def test_it_keeps_the_barostat_takes_new_values_and_names_its_parent(sheet, tmp_path):
    output_of("branch", sheet.path, tmp_path / "b", "--frame", 1, "--set", "k_mb=20")
    child = pc.simulate(tmp_path / "b")
    assert child.thermo["area"].iloc[-1] != child.thermo["area"][0]
    assert child.thermo["membrane_bend"][0] == pytest.approx(
        2 * sheet.thermo["membrane_bend"][2], 1e-3
    )
    assert child.system().components[0].model.k_mb == child.metadata["knobs"]["k_mb"] == 20
    assert child.metadata["knobs"]["tension"] == 0.8
    parent = child.metadata["parent"]
    assert (child.path / parent.pop("folder")).resolve() == sheet.path
    assert parent == {"frame": 1, "step": 20, "time": pytest.approx(0.1), "changes": {"k_mb": 20}}


def test_the_old_way_warns_of_what_it_leaves_behind(sheet, tmp_path):
    for k, system in enumerate([sheet.system().with_parameters(k_mb=12), sheet.frames[1]]):
        with pytest.warns(UserWarning, match="leaves behind .*`fix barostat all press/berendsen`"):
            plain = system.write(tmp_path / str(k))
    pc.simulate(plain, steps=0).system().write(tmp_path / "silent")
    mesh = pc.simulate(new_folder("mesh sheet", tmp_path / "mesh"))
    with pytest.warns(UserWarning, match="damp = 10.0, `variable mesh_tension equal"):
        mesh.system().write(tmp_path / "c")


def test_set_up_is_not_repeated_while_edits_files_and_coordinates_stay(tmp_path):
    folder = new_folder("patchy", tmp_path / "a")
    (folder / "own").mkdir()
    (folder / "own/start.lammps").write_text(
        "change_box all x scale 1.5 &\n  y scale 1.5\n"
        "if '!${resumed}' then 'displace_atoms all move 1 0 0'\n"
        "fix hold all spring tether 10 3 4 5 0\nfix_modify hold energy yes\n"
    )
    insert(folder, "include own/start.lammps\nminimize 0 0 2 20\nprint '$(pe)'\nreset_timestep 0")
    system = folder / "system.lammps"
    system.write_text(system.read_text().replace("DE k 1600.0", "DE k 800.0"))
    assert lmp(folder, "-var", "timestep", 0.004, "-var", "seed", 9)[1] == 0
    parent = pc.load(folder)
    child = pc.simulate(pc.branch(folder, tmp_path / "b"))
    assert_goes_on(child, parent)
    assert {"seed": 9, "timestep": 0.004}.items() < child.metadata["knobs"].items()

    deeper = pc.simulate(pc.branch(child, tmp_path / "c", 0, eps_tt=10))
    for name, factor in (("attraction", 2), ("stretch", 1)):
        assert deeper.thermo[name][0] == pytest.approx(factor * child.thermo[name][0], 1e-4)
    with pytest.raises(pc.InputError, match=r"`bond_coeff triskelia_DE .* has been edited"):
        pc.branch(folder, tmp_path / "d", spring_constant=1000)
    assert not (tmp_path / "d").exists()


def test_a_ramp_goes_on_from_the_step_of_the_frame(tmp_path):
    folder = new_folder("mesh sheet", tmp_path / "0", tension=1.0, ramp_steps=100)
    insert(folder, "thermo_style custom step time pe v_mesh_tension", "include output")
    for k in range(3):
        tensions = pc.simulate(folder).thermo["mesh_tension"]
        np.testing.assert_allclose(tensions, np.minimum(0.4 * k + np.arange(5) / 10, 1), atol=1e-8)
        folder = pc.branch(folder, tmp_path / str(k + 1))
    anew = pc.branch(tmp_path / "1", tmp_path / "anew", parent_step=0)
    assert pc.simulate(anew).thermo["mesh_tension"][1] == pytest.approx(0.1)


def test_a_decks_own_polymer_and_open_boundaries_go_on(tmp_path):
    folder = new_folder("mesh vesicle", tmp_path / "a")
    styles = (
        "variable spare_pair_style index 'lj/cut 1.1'\nvariable spare_bond_style index harmonic"
    )
    insert(folder, styles, "include system")
    insert(
        folder,
        "create_atoms 2 single 1 1 1\ncreate_atoms 2 single 1 1 2\npair_coeff * 2 lj/cut 1 1\n"
        "bond_coeff ${first_spare_bond_type} harmonic 30 1.2\n"
        "create_bonds single/bond ${first_spare_bond_type} 201 202\ngroup own type 2\n"
        "fix own own nve\nchange_box all boundary s s s",
    )
    parent = pc.simulate(folder)
    child = pc.simulate(pc.branch(folder, tmp_path / "b"))
    assert len(child.frame()) == 202
    assert child.thermo["pe"][0] == pytest.approx(parent.thermo["pe"].iloc[-1], abs=0.01)
    assert child.thermo["spare_energy"][0] > 0


def test_atoms_that_are_in_no_frame_are_made_again(tmp_path):
    folder = new_folder("patchy", tmp_path / "a")
    insert(folder, "variable spare_types index 1", "include system")
    insert(
        folder,
        "create_atoms 6 single 1 1 1\npair_coeff * 6 epsilon 0\nset type 6 shape 1 1 1\n"
        "group own type 6\nvelocity own set 3 0 0\nvariable drift equal vcm(own,x)",
    )
    insert(folder, "thermo_style custom step time pe v_drift", "include output")
    insert(folder, "dump_modify trajectory thresh type < 6", "run ${steps}")
    pc.simulate(folder)
    assert pc.simulate(pc.branch(folder, tmp_path / "b")).thermo["drift"][0] == pytest.approx(3)


def test_what_starts_anew_is_named(tmp_path):
    folder = new_folder("meshless", tmp_path / "a")
    anew = [
        "fix hold all spring/self 1",
        "variable first_area equal $(lx*ly)",
        "fix warm all temp/rescale 10 1.0 2.0 0.1 1",
        "dump own all atom 20 ../own.dump",
    ]
    quiet = "fix same all temp/rescale 10 1.0 1.0 0.1 1\nfix box all print 20 '$(lx)'"
    insert(folder, "\n".join([*anew, quiet, "run 20"]), "run ${steps}")
    pc.simulate(folder)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        pc.branch(folder, tmp_path / "b")
    assert [str(warning.message).split("`")[1] for warning in caught] == ["run 20", *anew]


def test_schedules_count_the_branchs_own_steps_and_spent_knobs_are_refused(tmp_path):
    folder = new_folder("patchy", tmp_path / "a")
    insert(
        folder,
        "variable shift index 1\ndisplace_atoms all move ${shift} 0 0\n"
        "variable next equal step+20\ndump own all atom 1 own.dump\ndump_modify own every v_next\n"
        "variable\tclock\tequal\tstep\nfix clock all ave/time 20 1 20 v_clock file clock.txt",
    )
    pc.simulate(folder)
    with pytest.raises(pc.InputError, match=r"`displace_atoms .* is the only use of shift"):
        pc.branch(folder, tmp_path / "b", shift=2)
    child = pc.simulate(pc.branch(folder, tmp_path / "b"))
    assert (child.path / "own.dump").read_text().count("TIMESTEP") == 2
    assert np.loadtxt(child.path / "clock.txt")[:, 1].tolist() == [40, 60, 80]


def test_a_state_of_a_ladder_goes_on_at_its_value(tmp_path):
    folder = new_folder("patchy", tmp_path / "a")
    pc.add_ladder(folder, "eps_tt", [4, 6], swap_every=20)
    state = pc.simulate(folder).exchange.runs[1]
    with pytest.raises(pc.InputError, match="Branch from one of its states"):
        pc.branch(folder, tmp_path / "b")
    child = pc.simulate(pc.branch(state, tmp_path / "b"))
    energy = state.path.parent / "swaps.csv"
    assert child.thermo["pe"][0] == pytest.approx(
        float(energy.read_text().split(",")[-1]), abs=0.01
    )
    assert child.metadata["knobs"]["eps_tt"] == 6


def test_a_folder_of_the_first_release_gains_fix_resume(tmp_path):
    with zipfile.ZipFile(Path(__file__).parents[1] / "data/stored/patchy.zip") as archive:
        archive.extractall(tmp_path / "a")
    folder = next((tmp_path / "a").rglob("run.json")).parent
    child = pc.branch(folder, tmp_path / "b", steps=10)
    insert(child, "change_box all x scale 1.01 remap")
    pc.simulate(child)
    assert lmp(child, "-var", "steps", 1000)[1] == 0
    assert pc.load(child).frames[-1].box[0] == pytest.approx(
        1.01 * pc.load(folder).frames[-1].box[0]
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--set", "n=900"], "n only says how the start was built"),
        (["--set", "tensoin=1"], "Did you mean 'tension'"),
        (["--set", "k_mb=-1"], "k_mb cannot be"),
        (["--set", "steps=1; quit"], "steps cannot be"),
        (["--frame", "3"], "has no frame 3"),
    ],
)
def test_bad_requests_write_nothing(sheet, tmp_path, arguments, message):
    done = pyclathrin("branch", sheet.path, tmp_path / "b", *arguments)
    assert message in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert not list(tmp_path.iterdir())


def test_nothing_is_overwritten_or_overridden(sheet, tmp_path):
    with pytest.raises(pc.InputError, match="already holds a run"):
        pc.branch(sheet, sheet.path)
    folder = shutil.copytree(sheet.path, tmp_path / "a")
    insert(folder, "pair_coeff 1 1 epsilon 5 stiffness 11")
    with pytest.raises(pc.InputError, match=r"`pair_coeff 1 1 .* would override the new k_mb"):
        pc.branch(folder, tmp_path / "b", k_mb=20)
    deck = (pc.branch(folder, tmp_path / "b") / "in.lammps").read_text()
    assert command_words(deck) == command_words((folder / "in.lammps").read_text())
    assert json.loads((tmp_path / "b/run.json").read_text())["format_version"] == 1

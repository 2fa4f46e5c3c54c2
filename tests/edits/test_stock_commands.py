"""Stock commands that change the atoms, the box or the way of running."""

import numpy as np
import pytest
from support.edited_runs import output_of
from support.edits import Edit, insert, lmp, new_folder, on_each_model

from pyclathrin.run_folder.thermo import read_thermo

RERUN = "rerun trajectory.lammpstrj dump x y z"


def same_as_unedited(columns, factor=1, ranks=1, rows=slice(1)):
    """Compare with the folder's own deck, as it was before the edit."""

    def check(folder):
        deck = (folder / "in.lammps").read_text()
        head, _, rest = deck.partition("# edit\n")
        plain = folder.parent / "plain"
        plain.mkdir()
        for path in folder.iterdir():
            (plain / path.name).write_bytes(path.read_bytes())
        (plain / "in.lammps").write_text(head + rest[rest.index("thermo_style") :])
        expected = output_of(plain, columns).thermo.iloc[rows, 1:].to_numpy()
        found = output_of(folder, columns, ranks).thermo.iloc[rows, 1:].to_numpy()
        assert found == pytest.approx(factor * expected, rel=1e-4, abs=1e-6)

    return check


def edit_of(command, outcome, lines, models, **result):
    return Edit(command, outcome, f"# edit\n{lines}", models, **result)


WHOLE_RUN = same_as_unedited("pe", rows=slice(None))


def has_a_hole(folder):
    run = output_of(folder, "angles")
    assert len(run.frames[1].columns["id"]) == 143
    assert run.thermo["angles"].tolist() == [2 * 144 - 6] * 5


def molecule_is_gone(folder):
    run = output_of(folder)
    assert 1 not in run.frames[1].columns["mol"]
    assert np.median(np.linalg.norm(run.shifts, axis=1)) > 0


def relaxes(folder):
    assert output_of(folder, "v_gain").thermo["gain"][0] > 0


EDITS = [
    edit_of(
        "`replicate` of a vesicle",
        "Each copy keeps an area and a volume of its own. The thermo output has their sums.",
        "replicate 2 1 1",
        ("mesh vesicle",),
        check=same_as_unedited("pe v_mesh_area v_mesh_volume v_enclosed_volume", 2),
    ),
    edit_of(
        "`replicate` of molecules",
        "The copies act like the first, in the forces and in the moves.",
        "replicate 2 1 1",
        ("patchy Monte Carlo", "segmented"),
        check=same_as_unedited("pe", 2),
    ),
    edit_of(
        "`replicate` of a periodic mesh",
        "With the keyword `bond/periodic` it makes one larger sheet.",
        "replicate 2 1 1 bond/periodic",
        ("mesh sheet",),
        check=same_as_unedited("v_mesh_tethers v_mesh_bending v_surface_area", 2),
    ),
    edit_of(
        "`replicate` of a periodic mesh without `bond/periodic`",
        "Triangles would join the wrong copies, so it is refused.",
        "replicate 2 1 1",
        ("mesh sheet", "coated pit"),
        refused="To replicate .* bond/periodic",
    ),
    edit_of(
        "`delete_atoms ... bond yes` on a sheet",
        "The triangles at those vertices go too, which leaves a hole.",
        "group gone id 20\ndelete_atoms group gone bond yes",
        ("mesh sheet",),
        check=has_a_hole,
    ),
    edit_of(
        "`delete_atoms` on a mesh without `bond yes`",
        "Triangles would be left without a corner, so it is refused.",
        "group gone id 20\ndelete_atoms group gone",
        ("mesh sheet",),
        refused="After delete_atoms",
    ),
    edit_of(
        "`delete_atoms` or `delete_bonds` on a vesicle that keeps its volume",
        "A surface with a hole has no volume, so it is refused.",
        "group gone id 20\ndelete_atoms group gone bond yes",
        ("mesh vesicle",),
        refused="has a border, as delete_atoms",
    ),
    edit_of(
        "`delete_atoms ... mol yes`",
        "Whole molecules go, and the others move on.",
        "group gone id 1\ndelete_atoms group gone mol yes",
        ("patchy Monte Carlo", "segmented"),
        check=molecule_is_gone,
    ),
    edit_of(
        "`delete_atoms` on a part of a molecule, under Monte Carlo or Brownian moves",
        "The moves need whole molecules, so it is refused.",
        "group gone id 12\ndelete_atoms group gone",
        ("patchy Monte Carlo", "segmented"),
        refused="Give delete_atoms",
    ),
    edit_of(
        "`delete_bonds` under Monte Carlo or Brownian moves",
        "It is refused for the same reason.",
        "delete_bonds all bond 1",
        ("patchy Monte Carlo", "segmented"),
        refused="delete_bonds has turned off",
    ),
    edit_of(
        "`reset_atoms id sort yes`",
        "The atoms get new IDs, and the energy stays the same.",
        "reset_atoms id sort yes",
        ("patchy Monte Carlo", "coated pit"),
        check=same_as_unedited("pe"),
    ),
    edit_of(
        "`set type` on a bead of a triskelion",
        "The types tell the two ends of a bond apart, so the run stops.",
        "set atom 2 type triskelia_D",
        ("patchy", "patchy Monte Carlo"),
        refused="bond_coeff of their bond type",
    ),
    edit_of(
        "`change_box all triclinic`",
        "The dynamics of triskelia stays the same.",
        "change_box all triclinic",
        ("patchy",),
        check=same_as_unedited("pe"),
    ),
    edit_of(
        "`change_box all triclinic` with a mesh or with Monte Carlo or Brownian moves",
        "They need an orthogonal box, so it is refused.",
        "change_box all triclinic",
        ("patchy Monte Carlo", "mesh vesicle", "segmented"),
        refused="not (a )?triclinic",
    ),
    edit_of(
        "`boundary f f f` or `s s s`",
        "A cage or a vesicle that is inside the box moves as before.",
        "change_box all boundary s s f",
        ("patchy", "mesh vesicle"),
        check=WHOLE_RUN,
    ),
    edit_of(
        "`boundary f f f` under a barostat, `fix patchy/mc` or `fix segmented`",
        "They need a periodic box, so it is refused.",
        "change_box all boundary f f f",
        ("patchy Monte Carlo", "segmented"),
        refused="boundary p p",
    ),
    edit_of(
        "`newton off on`",
        "The run is the same. For bonds, meshes and `fix segmented` need `newton on`, and say so.",
        "newton off on",
        ("meshless", "mesh vesicle"),
        check=WHOLE_RUN,
    ),
    edit_of(
        "`atom_modify sort`",
        "The run is the same.",
        "atom_modify sort 1 1.0",
        ("patchy Monte Carlo", "coated pit"),
        check=WHOLE_RUN,
    ),
    edit_of(
        "`comm_style tiled` with `fix balance`",
        "The run is the same on any division of the box among the ranks.",
        "comm_style tiled\nfix even all balance 10 0.9 rcb",
        ("mesh vesicle",),
        check=same_as_unedited("pe", ranks=2, rows=slice(None)),
    ),
    edit_of(
        "`minimize`",
        "It lowers the energy, and turns the particles too.",
        "run 0\nvariable before equal $(pe)\nminimize 0 0 3 30\n"
        "variable gain equal $(v_before-pe)\nreset_timestep 0",
        ("meshless", "mesh vesicle"),
        check=relaxes,
    ),
    edit_of(
        "`run_style respa`",
        "Our integrators have one time step, so it is refused.",
        "run_style respa 2 2",
        ("patchy", "segmented"),
        refused="needs run_style verlet",
    ),
    edit_of(
        "`rerun`",
        "It reads no orientations, triangles or clicks, so it is refused. Use `run.measure`.",
        RERUN,
        ("rigid patchy", "meshless", "mesh vesicle", "segmented"),
        refused="rerun cannot read",
    ),
    edit_of(
        "`read_dump`",
        "It is refused for the same reason. Start from `run.system(frame)`.",
        "read_dump trajectory.lammpstrj 0 x y z",
        ("patchy", "coated pit"),
        refused="read_dump cannot read",
    ),
]


@on_each_model(EDITS)
def test_edit(edit, model, tmp_path):
    edit.attempt(model, tmp_path)


@pytest.mark.parametrize("fluid", [True, False])
def test_a_separate_deck_reruns_a_mesh_only_if_it_kept_its_triangles(fluid, tmp_path):
    folder = new_folder(
        "mesh vesicle", tmp_path / "run", steps=400, thermo_every=200, dump_every=200
    )
    if not fluid:
        insert(folder, "unfix mesh_flip\nvariable flip_acceptance equal 0")
    energies = output_of(folder, "pe").thermo["pe"].to_numpy()
    (folder / "checkpoint.restart").unlink()
    (folder / "in.lammps").write_text(
        "include system.lammps\nthermo 1\nthermo_style custom step pe\nthermo_modify norm no\n"
        f"log again.log\n{RERUN}\n"
    )
    screen, status = lmp(folder)
    if fluid:
        assert status != 0
        assert "rerun cannot read the triangles" in screen
    else:
        again = read_thermo(folder / "again.log")
        assert again["pe"].to_numpy() == pytest.approx(energies, rel=1e-4)

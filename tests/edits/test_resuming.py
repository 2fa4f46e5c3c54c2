"""A deck that is launched several times must do what it does in one launch."""

import gzip
import re
import shutil
import warnings

import numpy as np
import pytest
from MDAnalysis.lib.formats.libmdaxdr import XTCFile
from support.edits import ALL, Edit, insert, lmp, new_folder, on_each_model

import pyclathrin as pc

DYNAMIC = ("patchy", "meshless")
RUN = "run ${steps}"
OURS = {"triangles.dump", "bonds.dump", "topology.txt"}
COLVARS = """colvarsTrajFrequency 5
colvar {
  name gap
  distance {
    group1 { atomNumbers 1 }
    group2 { atomNumbers 30 }
  }
}
harmonic {
  colvars gap
  centers 2.0
  targetCenters 6.0
  targetNumSteps 40
  forceConstant 20.0
}
"""


def with_fatal_step(folder):
    """The deck then fails at the step that the environment names."""
    insert(
        folder,
        "variable fatal getenv FATAL_STEP\nvariable now equal step==v_fatal\n"
        "fix fatal all halt 1 v_now > 0 error hard",
        "include output.lammps",
    )


def own_output(folder):
    names = {file.name for file in folder.iterdir() if file.suffix in (".txt", ".dump", ".traj")}
    return {name: (folder / name).read_text() for name in names - OURS}


def assert_same_text(found, expected):
    """The same lines, with numbers that differ at most by what rounding has grown to."""
    number = r"-?\d+\.?\d*(?:e[+-]?\d+)?"
    rows = [re.sub(r"(?m)^#.*\n", "", text) for text in (found, expected)]
    assert re.sub(number, "0", rows[0]).split() == re.sub(number, "0", rows[1]).split()
    values = [np.array(re.findall(number, text), dtype=float) for text in rows]
    np.testing.assert_allclose(*values, rtol=2e-3, atol=2e-3)


def as_if_unbroken(*fatal_steps, files=0, then=None, warns=None):
    """Return the check that launches which die at `fatal_steps` end like a single one."""

    def check(folder):
        (folder / "own.colvars").write_text(COLVARS)
        with_fatal_step(folder)
        unbroken = shutil.copytree(folder, folder.with_name("unbroken"))
        with pytest.MonkeyPatch.context() as patch:
            for step in fatal_steps:
                patch.setenv("FATAL_STEP", str(step))
                screen = lmp(folder, "-var", "checkpoint_seconds", 0)[0]
                assert f"met on step {step} " in screen, screen[-400:]
            patch.setenv("FATAL_STEP", "-1")
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                found, expected = pc.simulate(folder), pc.simulate(unbroken)
        messages = " ".join(str(warning.message) for warning in caught)
        assert re.search(warns, messages) if warns else not messages
        assert found.thermo["step"].tolist() == expected.thermo["step"].tolist()
        for column in {"pe", "time"} & set(found.thermo):
            np.testing.assert_allclose(found.thermo[column], expected.thermo[column], 1e-4, 0.02)
        assert len(found.frames) > 1
        for frame, same in zip(found.frames, expected.frames, strict=True):
            np.testing.assert_allclose(frame.unwrapped, same.unwrapped, atol=2e-3)
            np.testing.assert_array_equal(frame.bonds, same.bonds)
        if not warns:
            assert own_output(folder).keys() == own_output(unbroken).keys()
            assert len(own_output(folder)) == files
            for name, text in own_output(unbroken).items():
                assert text
                assert_same_text(own_output(folder)[name], text)
        assert not list(folder.glob("*.resuming"))
        if then:
            then(folder)

    return check


def area_grew_once(folder):
    run = pc.load(folder)
    start = np.loadtxt(re.findall(r"(.*) xlo", (folder / "system.data").read_text()))[1]
    assert run.frame().box[0] == pytest.approx(1.03 * start, rel=0.01)


def both_parts_have_their_frames(folder):
    def steps(name):
        text = gzip.decompress((folder / name).read_bytes()).decode()
        return re.findall(r"TIMESTEP\n(\d+)", text)

    assert steps("own.gz") == ["20", "30", "40"]
    assert (folder / "part1.own.gz").stat().st_size > 0


def changed_colvars_are_refused(folder):
    (folder / "own.colvars").write_text(COLVARS)
    pc.simulate(folder)
    before = own_output(folder)
    (folder / "own.colvars").write_text(COLVARS.replace("20.0", "30.0"))
    with pytest.raises(pc.SimulationError, match=r"own\.colvars has changed"):
        pc.simulate(folder, steps=80)
    assert own_output(folder) == before != {}


def resuming_is_refused(pattern):
    def check(folder):
        with_fatal_step(folder)
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("FATAL_STEP", "17")
            lmp(folder, "-var", "checkpoint_seconds", 0)
            with pytest.raises(pc.SimulationError, match=pattern):
                pc.simulate(folder)

    return check


def equilibration_is_logged(folder):
    assert re.search(r"(?m)^Loop time .* for 10 steps", (folder / "setup.log").read_text())


GOES_ON = "The file goes on from the checkpoint, with no line lost or doubled."
ONCE = "It acts once. A resumed run takes its effect from the checkpoint."

EDITS = [
    Edit(
        "`dump`, `fix ave/time`, `fix print`",
        GOES_ON,
        "dump own all custom 5 own.dump id xu yu zu\ndump_modify own sort id\n"
        "fix mean all ave/time 5 2 10 c_thermo_pe file mean.txt\n"
        "fix steps all print 10 '$(step) $(lx)' file steps.txt screen no",
        check=as_if_unbroken(13, 37, files=3),
    ),
    Edit(
        "A fix or dump below `include output.lammps`",
        "It works as it does above that line.",
        "fix mean all ave/time 2 5 10 c_thermo_pe file mean.txt\n"
        "dump own all custom 15 own.dump id xu\ndump_modify own sort id first yes",
        ("meshless",),
        as_if_unbroken(27, files=2),
        before=RUN,
    ),
    Edit(
        "`fix ave/time`, `ave/histo` or `ave/chunk` over more than one thermo row",
        "The checkpoint waits for the end of the average. If it cannot, the resumed run warns.",
        "fix mean all ave/time 2 10 20 c_thermo_pe file mean.txt\nvariable z atom vz\n"
        "fix speeds all ave/histo 10 2 20 -1 1 2 v_z mode vector file speeds.txt",
        ("patchy",),
        as_if_unbroken(37, files=2),
    ),
    Edit(
        "`ave running`, `ave window`, `fix vector`",
        "LAMMPS keeps these sums in no restart file, so a resumed run warns that they begin anew.",
        "fix mean all ave/time 10 1 10 c_thermo_pe ave running file mean.txt",
        ("patchy",),
        as_if_unbroken(27, warns=r"fix mean \(ave/time\) forgets the samples before step 20"),
    ),
    Edit(
        "`fix colvars`",
        "The bias and its files go on from the checkpoint.",
        "fix bias all colvars own.colvars",
        DYNAMIC,
        as_if_unbroken(13, 27, files=1),
    ),
    Edit(
        "A changed Colvars input, table, molecule or included file",
        "The run refuses to resume, and names the file.",
        "fix bias all colvars own.colvars",
        ("patchy",),
        changed_colvars_are_refused,
    ),
    Edit(
        "A compressed or `dcd` dump, or one for each rank",
        "It cannot be continued. A resumed run renames it to `part1.NAME`, and warns.",
        "dump own all atom/gz 10 own.gz",
        ("patchy",),
        as_if_unbroken(27, warns="now in part1.own.gz", then=both_parts_have_their_frames),
    ),
    Edit(
        "`change_box`",
        ONCE,
        "change_box all x scale 1.03 y scale 1.03 remap",
        ("meshless", "mesh sheet", "segmented"),
        as_if_unbroken(13, 27, then=area_grew_once),
    ),
    Edit(
        "`displace_atoms`, `velocity`, `set`",
        ONCE,
        "displace_atoms all move 0.5 0 0\nvelocity all create 1.0 7\nset atom 1 vx 2.0",
        (*DYNAMIC, "segmented"),
        as_if_unbroken(27),
    ),
    Edit(
        "`create_atoms`, `delete_atoms`",
        ONCE,
        "create_atoms 1 single 1 1 1\nset atom 401 shape 1 1 1\nset atom 401 mass 1\n"
        "group last id 400\ndelete_atoms group last compress no",
        ("meshless",),
        as_if_unbroken(27),
        before="include dynamics",
    ),
    Edit(
        "`delete_bonds` without `remove`",
        "The bonds stay turned off, although a restart file turns them on.",
        "group leg id 2 3\ndelete_bonds leg multi",
        ("patchy",),
        as_if_unbroken(27),
    ),
    Edit(
        "`run` or `minimize` above `include output.lammps`",
        "It runs once, without output or checkpoints. Its thermo rows are kept in `setup.log`.",
        "run 10\nreset_timestep 0",
        ALL,
        as_if_unbroken(27, then=equilibration_is_logged),
        before="include output",
    ),
    Edit(
        "Several stages, with `run N` or `run N upto`",
        "A resumed run skips the stages that are over, and finishes the one that was under way.",
        "minimize 0 0 3 30\ntimestep 0.002\nvariable push equal 5\n"
        "fix push all addforce v_push 0 0\ndump own all atom 5 first.dump\nrun 10\nundump own\n"
        "write_dump all atom between.dump\ntimestep 0.004\nvariable push equal -5\n"
        "if '$(step) < 30' then 'run 30 upto'\ndisplace_atoms all move 0 1 0\nunfix push\n"
        "dump own all atom 1 last.dump\ndump_modify own append yes",
        ("patchy",),
        as_if_unbroken(15, 25, 35, files=3),
        before=RUN,
    ),
    Edit(
        "A loop with `jump`, or `run ... every`",
        "It goes on at the turn at which it was broken off.",
        "variable turn loop 2\nlabel again\nrun 10 pre no\ndisplace_atoms all move 0.1 0 0\n"
        "print '${turn} $(step) $(pe)' append turns.txt\nprint '$(pe)' file turn${turn}.txt\n"
        "next turn\njump SELF again\n"
        "run 20 every 15 'displace_atoms all move 0 0.1 0' \"print '$(step)' append every.txt\"",
        ("patchy",),
        as_if_unbroken(13, 23, 33, 37, files=4),
        before=RUN,
    ),
    Edit(
        "A ramp over the run, as in `ramp()`, `elapsed` or `fix deform`",
        "It goes on from where it was. Raising `steps` stretches it.",
        "fix grow all deform 1 y scale 1.1 remap none\nrun 5\nunfix grow\n"
        "variable push equal ramp(0,50)+elapsed\nfix push all addforce v_push 0 0\n"
        "fix grow all deform 1 z scale 1.2 remap none",
        ("patchy",),
        as_if_unbroken(27),
    ),
    Edit(
        "`fix adapt` in a stage that is over",
        "The value at which it ended stays in force.",
        "variable depth equal ramp(5,8)\nfix deepen all adapt 1 pair patchy epsilon * * v_depth\n"
        "run 10\nunfix deepen",
        ("patchy",),
        as_if_unbroken(27),
        before=RUN,
    ),
    Edit(
        "`$(lx)`, `$(xcm(all,x))` and the like in a variable, fix or region",
        "They keep the values of the first launch.",
        "velocity all set 3 0 0\nvariable home equal $(xcm(all,x))\n"
        "variable a index $(xcm(all,x))\nvariable b internal $(xcm(all,x))\n"
        "variable c vector [$(xcm(all,x)),1]\n"
        "variable back equal 200*(v_home+v_a+v_b+v_c[1]-4*xcm(all,x))\n"
        "fix back all addforce v_back 0 0\n"
        "fix hold all spring tether 1e5 $(xcm(all,x)) NULL NULL 0\nfix own all spring/self 5\n"
        "run 0\nprint '$(pe)'",
        ("patchy",),
        as_if_unbroken(27),
    ),
    Edit(
        "The same in `pair_coeff` or another setting, and `shell`",
        "A resumed run carries them out again, with the checkpoint's state, and warns.",
        "bond_coeff 6 k 1600 length 0.8 bend 0 twist $(0*lx) from 4 1 0 0 0 1 0 to 5 1 0 0 0 1 0",
        ("patchy",),
        as_if_unbroken(27, warns="'bond_coeff 6 .* was carried out again"),
    ),
    Edit(
        "`$(f_ID)` of an average after a run",
        "It has its value even if the run was resumed at its last step.",
        "fix mean all ave/time 2 5 10 c_temperature c_thermo_pe\nrun 20\n"
        "print '$(f_mean[1]) $(f_mean[2])' append mean.txt\nunfix mean",
        ("patchy",),
        as_if_unbroken(23, 27, files=1),
        before=RUN,
    ),
    Edit(
        "An `if` on the atoms or the box",
        "It is decided again with the checkpoint's state. If that gives other fixes, the run "
        "refuses to resume; if it may give other coefficients, it warns.",
        "if '$(lx) < 21' then 'change_box all x scale 1.1' 'fix push all addforce 5 0 0'",
        ("patchy",),
        resuming_is_refused("'fix push' is not as it was .* an `if` on the state"),
    ),
    Edit(
        "`shell cp` or `shell mv` between stages",
        "The run refuses to resume, since that would overwrite the copy.",
        "run 5\nshell cp thermo.log first.log",
        ("patchy",),
        resuming_is_refused("carry out 'shell cp thermo.log first.log' again"),
        before=RUN,
    ),
    Edit(
        "`group ID region`",
        "The group keeps the members that it had in the first launch.",
        "velocity all set -20 0 0\nregion left block INF $(lx/2) INF INF INF INF\n"
        "group left region left\nfix lift left addforce 0 0 20",
        DYNAMIC,
        as_if_unbroken(27),
    ),
    Edit(
        'A `run` with output inside `if "!${resumed}"`',
        "A run that is broken off in it is refused, since the deck does not come back to it.",
        "if '!${resumed}' then 'run 30'",
        ("patchy",),
        resuming_is_refused("written at step 10 of 'run 30'"),
        before=RUN,
    ),
]


def test_an_xtc_dump_goes_on(tmp_path):
    folder = new_folder("patchy", tmp_path / "run", steps=20)
    insert(folder, "dump own all xtc 10 own.xtc")
    pc.simulate(folder)
    pc.simulate(folder, steps=40)
    with XTCFile(str(folder / "own.xtc")) as frames:
        assert [frame.step for frame in frames] == [0, 10, 20, 30, 40]


def test_a_halted_run_halts_again_at_the_same_step(tmp_path):
    folder = new_folder("patchy", tmp_path / "run")
    insert(folder, "variable now equal step\nfix end all halt 10 v_now == 20")
    for _ in range(2):
        assert lmp(folder, "-var", "checkpoint_seconds", 0)[1] == 0
        assert pc.load(folder).thermo["step"].tolist() == [0, 10, 20]


@on_each_model(EDITS)
def test_edit(edit, model, tmp_path):
    edit.attempt(model, tmp_path)

from pathlib import Path

import pytest

from pyclathrin.run_folder.deck_files import files_read


def test_a_finished_run_lists_its_inputs_only(finished_run):
    found = {str(file) for file in files_read(finished_run / "in.lammps")}
    assert found == {"system.lammps", "dynamics.lammps", "output.lammps", "system.data"}


FILES = {
    "a.inc": "variable stem string b\nread_data a.data\ninclude a.inc",
    "pull.colvars": "indexFile groups.ndx\n# atomsFile b.data\ng { refPositionsFile sub/r.xyz }",
    "names.txt": "a.data # the first\nb.data\n",
    **dict.fromkeys(["a.data", "b.data", "t1.table", "t2.table", "my file#1", "groups.ndx"], ""),
    **dict.fromkeys(["sub/r.xyz", "out.colvars.state", "old.colvars.state", "a.restart"], ""),
    **dict.fromkeys(["all", "nve", "0.dump", "10.dump"], ""),
}


@pytest.mark.parametrize(
    ("deck", "expected"),
    [
        ("include a.inc\nread_data ${stem}.data add append", "a.inc,b.data,a.data"),
        ("# read_data a.data\nprint 'read_data b.data'\nfix 1 all nve", ""),
        ('molecule m "my file#1" &\n  ./b.data', "my file#1,b.data"),
        ("variable k index 2\nvariable k index 1\npair_coeff * * t$k.table T", "t2.table"),
        ("variable k loop 2\nbond_coeff 1 t${k}.table T", "t1.table,t2.table"),
        ("fix w all wall/table linear 9 xlo 0 t$(v_a*(1+1)).table T 2", "t1.table,t2.table"),
        ("variable x equal lx\nfix 1 all addforce $x $(v_x) ${unset}", ""),
        ("variable f file names.txt\nread_data $f", "names.txt,a.data,b.data"),
        ("variable q atomfile a.data", "a.data"),
        ('if "$x" then "read_data a.data" else \'jump a.inc\'', "a.data,a.inc"),
        (
            "fix c all colvars pull.colvars input old",
            "old.colvars.state,pull.colvars,groups.ndx,sub/r.xyz",
        ),
        ("fix c all colvars a.data input out", "a.data"),
        ("read_data a.data\nwrite_data a.data", "a.data"),
        ("write_data a.data\nclear\nread_data a.data", ""),
        ('if "$x" then "read_restart a.restart"\nrestart 10 a.restart b.restart', ""),
        ("fix 1 all ave/time 1 1 1 c_a file a.data\nfix 2 all print 1 'x' append b.data", ""),
        ("rerun *.dump dump x y z", "0.dump,10.dump"),
        ("dump d all atom 10 *.dump\nrun 10\nrerun 10.dump dump x y z", ""),
        ("shell sort a.data > b.data", "a.data"),
    ],
)
def test_each_way_of_naming_a_file(tmp_path, deck, expected):
    (tmp_path / "sub").mkdir()
    for name, text in (FILES | {"in": deck}).items():
        (tmp_path / name).write_text(text)
    assert files_read(tmp_path / "in") == [Path(name) for name in expected.split(",") if name]

import gzip

import numpy as np
import pytest

from pyclathrin import InputError
from pyclathrin.models import proteins

GOOD = """format_version: 1
rigid: false
beads:
  - {position: [0, 0, 0], name: head}
  - {position: [1, 0, 0], diameter: 0.8}
patches:
  - {name: rim, bead: head, direction: [0.85, 0, -0.53], twist: [0, 0, 1]}
  - {name: rim, bead: 1, direction: [1, 0, 0], twist: [0, 1, 0]}
binds:
  - {patches: [rim, rim], epsilon: 6.0}
bonds:
  - {beads: [head, 1]}
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("bead: 1,", "bead: 2,", r"line 8: patches\[1\].bead: there is no bead 2"),
        ("bead: 1,", "bead: -1,", "line 8: .* no bead -1"),
        ("bead: 1,", "bead: 0.5,", "line 8: .* index or its name"),
        ("bead: head", "bead: haed", "line 7: .*'haed'.*'head'"),
        ("[head, 1]", "[tail, 1]", r"line 12: bonds\[0\].beads: .*'tail'"),
        ("[head, 1]", "[1, 1]", "line 12: .* same place"),
        ("[head, 1]}", "[0, 1], twists: [[1, 0, 0], [0, 1, 0]]}", "line 12: .* along its bond"),
        ("[head, 1]}", "[0, 1]}\n  - {beads: [1, 0]}", "line 13: .* bonded twice"),
        ("[rim, rim]", "[rim, rin]", r"line 10: binds\[0\].patches: .*'rin'.*'rim'"),
        ("[rim, rim]", "[a.rim, b.rim]", "line 10: .* this protein's"),
        ("6.0}", "6.0}\n  - {patches: [rim, protein.rim], epsilon: 1}", "line 11: .* given twice"),
        ("bonds:\n  - {beads: [head, 1]}\n", "", r"line 5: beads\[1\]: .* not connected"),
        ("direction: [1, 0, 0]", "direction: [0, 0, 0]", "line 8: .* zero vector"),
        ("twist: [0, 1, 0]", "twist: [-1, 0.2, 0]", "line 8: .*twist: .* inside its cone"),
        ("6.0}", "6.0, cone: [1.2, 0.5]}", "line 10: .* below pi / 2"),
        ("6.0}", "6.0, twist: [30, 20]}", "line 10: .* radians"),
        ("epsilon", "epsilom", "line 10: .*'epsilom'.*'epsilon'"),
        (", epsilon: 6.0", "", "line 10: .*epsilon: it is missing"),
        ("0.8}", "-1}", "line 5: .*diameter"),
        ("[1, 0, 0], d", "[1, .nan, 0], d", "line 5: .*finite"),
        ("name: head", "name: $(quit)", "line 4: .* a name is a word"),
        ("version: 1", "version: 2", "line 1: .* reads version 1"),
    ],
)
def test_a_fault_names_its_line(tmp_path, old, new, message):
    assert old in GOOD
    (tmp_path / "unit.yaml").write_text(GOOD.replace(old, new, 1))
    with pytest.raises(InputError, match=f"unit.yaml, {message}"):
        proteins.from_file(tmp_path / "unit.yaml")


@pytest.mark.parametrize(
    "unit", [proteins.triskelion(), proteins.rod(tips=4), proteins.helix(5, name="yes")]
)
def test_a_written_file_reads_back(tmp_path, unit):
    proteins.to_file(unit, tmp_path / "unit.yaml")
    assert proteins.from_file(tmp_path / "unit.yaml") == unit
    assert (tmp_path / "unit.yaml").read_text().startswith("format_version: 1\n")


@pytest.fixture
def structure():
    """Two blocks of 125 glycines, 30 angstroms apart, a water, and an assembly of two copies."""
    import gemmi

    lines = [
        "REMARK 350 BIOMOLECULE: 1",
        "REMARK 350 APPLY THE FOLLOWING TO CHAINS: A, B",
        *(
            f"REMARK 350   BIOMT{row + 1} {copy:3}{''.join(f'{x:10.6f}' for x in np.eye(3)[row])}"
            f"{90.0 * (copy == 2 and row == 2):15.5f}"
            for copy in (1, 2)
            for row in range(3)
        ),
    ]
    for chain, shift in (("A", 0), ("B", 60)):
        for k, (x, y, z) in enumerate(5.0 * np.mgrid[:5, :5, :5].reshape(3, -1).T, 1):
            place = f"{x + shift:8.3f}{y:8.3f}{z:8.3f}"
            lines.append(f"ATOM  {k:5}  CA  GLY {chain}{k:4}    {place}  1.00  0.00           C")
    lines.append("HETATM  999  O   HOH W   1     500.000   0.000   0.000  1.00  0.00           O")
    text = "\n".join(lines) + "\n"
    read = gemmi.read_pdb_string(text)
    read.setup_entities()
    return {"pdb": text, "cif": read.make_mmcif_document().as_string()}


@pytest.mark.parametrize("name", ["two.pdb", "two.cif", "two.cif.gz", "TWO.PDB.txt"])
def test_a_structure_becomes_beads(tmp_path, structure, name):
    data = structure["cif" if "cif" in name else "pdb"].encode()
    (tmp_path / name).write_bytes(gzip.compress(data) if "gz" in name else data)
    unit = proteins.from_structure(tmp_path / name, beads=2, adhering="B/1-3", sigma_nm=1.5)
    order = unit.positions[:, 0].argsort()
    np.testing.assert_allclose(unit.positions[order], [[-2, 0, 0], [2, 0, 0]], atol=1e-3)
    assert [unit.beads[k].adhesion for k in order] == [0, 2]
    assert np.pi / 6 * (1.5 * unit.beads[0].diameter) ** 3 == pytest.approx(125 * 0.135, rel=0.01)
    assert proteins.gas(unit, 2, "30 nm").box[0] == pytest.approx(20)

    both = proteins.from_structure(tmp_path / name, beads=4, assembly="1", adhering="B")
    assert np.ptp(both.positions, axis=0) == pytest.approx([3, 0, 4.5], abs=1e-3)
    assert sum(bead.adhesion for bead in both.beads) == 4
    assert proteins.from_structure(tmp_path / name).beads[0].diameter == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"assembly": "2"}, "assembly '2'"),
        ({"adhering": "Z"}, "holds none of its amino acids"),
        ({"adhering": "A/x-"}, "no selection"),
        ({"beads": 251}, "has 250 residues"),
    ],
)
def test_bad_options_for_a_structure(tmp_path, structure, options, message):
    (tmp_path / "two.pdb").write_text(structure["pdb"])
    with pytest.raises(InputError, match=message):
        proteins.from_structure(tmp_path / "two.pdb", **options)


@pytest.mark.parametrize("text", ["", "just words\n", "data_x\n_a.b 'c\n"])
def test_a_file_without_a_structure(tmp_path, text):
    (tmp_path / "bad.pdb").write_text(text)
    with pytest.raises(InputError, match=r"bad\.pdb: "):
        proteins.from_structure(tmp_path / "bad.pdb")

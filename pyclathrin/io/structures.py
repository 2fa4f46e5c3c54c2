"""The amino acids of a PDB or mmCIF file, which gemmi reads."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pyclathrin.core.arrays import Floats
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.io.text import read_text

NM_PER_ANGSTROM = 0.1


def read_residues(
    path: Path, assembly: str | None, selection: str | None
) -> tuple[Floats, NDArray[np.bool_]]:
    """Return the centre of each amino acid in nm, and whether the `selection` holds it.

    With the name of an `assembly`, a selected residue is selected in each of its copies.
    """
    import gemmi

    text = None if path.suffix.lower() == ".gz" else read_text(path)
    try:
        if text is None:
            structure = gemmi.read_structure(str(path), format=gemmi.CoorFormat.Detect)
        else:
            structure = gemmi.read_structure_string(text, format=gemmi.CoorFormat.Detect)
    except (RuntimeError, ValueError, OSError) as error:
        raise InputError(f"{path}: cannot be read as a PDB or mmCIF file: {error}") from None
    structure.remove_alternative_conformations()
    structure.remove_hydrogens()
    if len(structure) and selection is not None:
        try:
            for chain in (chosen := gemmi.Selection(selection)).chains(structure[0]):
                for residue in chosen.residues(chain):
                    residue.flag = "s"
        except (RuntimeError, ValueError) as error:
            raise InputError(f"{selection!r} is no selection of residues: {error}") from None
    if assembly is not None:
        if str(assembly) not in (names := [own.name for own in structure.assemblies]):
            raise InputError(f"{path}: {unknown('assembly', str(assembly), names)}")
        structure.transform_to_assembly(str(assembly), gemmi.HowToNameCopiedChain.AddNumber)
    residues = [
        residue
        for chain in (structure[0] if len(structure) else ())
        for residue in chain
        if gemmi.find_tabulated_residue(residue.name).is_amino_acid()
    ]
    if not residues:
        raise InputError(f"{path}: holds no amino acids.")
    flags = np.array([residue.flag == "s" for residue in residues])
    if selection is not None and not flags.any():
        raise InputError(f"{path}: the selection {selection!r} holds none of its amino acids.")
    centres = [np.mean([atom.pos.tolist() for atom in residue], axis=0) for residue in residues]
    return NM_PER_ANGSTROM * np.array(centres), flags

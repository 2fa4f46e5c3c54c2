"""A rigid protein of beads from an atomic structure."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from pyclathrin.core.arrays import Floats, Ints
from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Count, NonNegative, Positive, checked
from pyclathrin.io.structures import read_residues
from pyclathrin.models.proteins.protein import Protein

RESIDUE_VOLUME = 0.135  # nm^3: 110 Da at 0.74 cm^3/g
ROUNDS = 50  # of Lloyd's algorithm


def from_structure(
    file: str | os.PathLike[str],
    *,
    sigma_nm: float = 2.0,
    beads: int | None = None,
    assembly: str | None = None,
    adhering: str | None = None,
    adhesion: float = 2.0,
    name: str = "protein",
) -> Protein:
    """Return rigid beads that fill the amino acids of an atomic structure.

    The beads are the centres of a k-means clustering of the residues, round their common centre.
    They are equally large, and together have the protein's volume.

    Parameters
    ----------
    file
        A PDB or mmCIF file, which may be compressed with gzip. Only its first model is read.
    sigma_nm
        The length of σ in nm, which a membrane beside the protein then takes too.
    beads
        The number of beads. By default there are so many that their diameter is about σ.
    assembly
        The name of a biological assembly, such as "1". By default the chains are taken as they
        stand.
    adhering
        The residues whose beads adhere to membranes, as a selection of gemmi such as "A/160-170".
    adhesion
        The depth of the well between each of those beads and a membrane's particle, in kT.
    name
        The name of the protein.

    Returns
    -------
    Protein
        The rigid protein, without patches.

    Examples
    --------
    This file has 62 alanines in a row, with one atom each.

    >>> atom = "ATOM  {0:5}  CA  ALA A{0:4}    {0:8.3f}   0.000   0.000  1.00  0.00           C"
    >>> with open("row.pdb", "w") as file:
    ...     for residue in range(1, 63):
    ...         print(atom.format(residue), file=file)
    >>> [bead.diameter for bead in proteins.from_structure("row.pdb", sigma_nm=2).beads]
    [1.0, 1.0]
    """
    sigma = checked("sigma_nm", sigma_nm, Positive)
    depth = checked("adhesion", adhesion, NonNegative)
    positions, chosen = read_residues(Path(file), assembly, adhering)
    points, volume = positions / sigma, len(positions) * RESIDUE_VOLUME / sigma**3
    natural = int(np.clip(round(volume / (np.pi / 6)), 1, len(points)))
    count = natural if beads is None else checked("beads", beads, Count)
    if count > len(points):
        raise InputError(f"beads cannot be {beads}: {file} has {len(points)} residues.")
    centres, owners = _clustered(points - points.mean(axis=0), count)
    diameter = round(float(np.cbrt(6 / np.pi * volume / count)), 3)
    found: list[dict[str, Any]] = [
        {"position": centre, "diameter": diameter, "adhesion": depth * (k in owners[chosen])}
        for k, centre in enumerate(centres.round(4).tolist())
    ]
    return Protein.parse({"name": name, "sigma_nm": sigma, "beads": found})


def _clustered(points: Floats, count: int) -> tuple[Floats, Ints]:
    from scipy.cluster.vq import kmeans2

    centres, owners = kmeans2(points, count, ROUNDS, minit="++", seed=1)
    return np.asarray(centres), np.asarray(owners)

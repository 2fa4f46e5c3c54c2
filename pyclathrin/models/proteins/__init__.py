"""Your own proteins: beads, patches and bonds that a file or a record describes.

A `Protein` describes one kind of molecule. Get one from `rod`, `helix`, `sphere`, `triskelion`,
`from_structure` or `from_file`. Then `gas`, `place` or `from_poses` makes a system of such
molecules. Lengths are in σ and energies in kT.
"""

from pyclathrin.models.proteins.builders import from_poses, gas, place
from pyclathrin.models.proteins.files import from_file, to_file
from pyclathrin.models.proteins.model import Proteins
from pyclathrin.models.proteins.protein import Protein
from pyclathrin.models.proteins.shapes import helix, rod, sphere, triskelion
from pyclathrin.models.proteins.structures import from_structure

MODEL = Proteins

__all__ = [
    "Protein",
    "Proteins",
    "from_file",
    "from_poses",
    "from_structure",
    "gas",
    "helix",
    "place",
    "rod",
    "sphere",
    "to_file",
    "triskelion",
]

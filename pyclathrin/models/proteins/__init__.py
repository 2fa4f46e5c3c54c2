"""Your own proteins: beads, patches and bonds that a file or a record describes."""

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

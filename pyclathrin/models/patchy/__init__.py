"""The 13-bead patchy triskelion of Matthews and Likos (2013).

Lengths are in σ, the diameter of a bead, and energies are in kT. Every builder takes the parameters
of `Triskelia`, and `name`, the component's name. `PUBLISHED` is the `Shape` in the paper's tables.
"""

from functools import partial
from typing import TYPE_CHECKING

from pyclathrin._moved import moved_name
from pyclathrin.models.patchy.builders import around, cage, from_poses, gas, monomer
from pyclathrin.models.patchy.coats import cap, lattice
from pyclathrin.models.patchy.shape import PUBLISHED, Shape
from pyclathrin.models.patchy.triskelia import Legs, Triskelia

__all__ = [
    "PUBLISHED",
    "Legs",
    "Shape",
    "Triskelia",
    "around",
    "cage",
    "cap",
    "design",
    "from_poses",
    "gas",
    "lattice",
    "monomer",
]

MODEL = Triskelia

if not TYPE_CHECKING:  # or mypy would accept any name of this module
    __getattr__ = partial(moved_name, __name__)

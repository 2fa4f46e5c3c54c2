"""The spin meshless membrane with protein rods and inclusions of Noguchi (2016).

Each particle has a director, a unit vector that stands for the membrane's normal. A rod is a stiff
chain of particles that bends the membrane along itself, and an inclusion is one particle that bends
it in all directions. Lengths are in σ, a particle's diameter, and energies are in kT.

Every builder takes the parameters of `Membrane`, and `name`, the component's name. Only a sheet
across x and y takes a `tension`.
"""

from pyclathrin.models.meshless.buds import bud
from pyclathrin.models.meshless.builders import from_arrays, sheet, strip, tube, vesicle
from pyclathrin.models.meshless.membrane import Membrane
from pyclathrin.models.meshless.meshes import from_mesh
from pyclathrin.models.meshless.tethers import tether

__all__ = [
    "Membrane",
    "bud",
    "from_arrays",
    "from_mesh",
    "sheet",
    "strip",
    "tether",
    "tube",
    "vesicle",
]

MODEL = Membrane

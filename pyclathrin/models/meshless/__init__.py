"""The spin meshless membrane with protein rods and inclusions of Noguchi (2016).

Every builder takes the parameters `eps`, `k_mb`, `k_r`, `c_rod` and `c_iso`, and `name`, the
component's name. Those of a sheet across x and y also take a `tension`.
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

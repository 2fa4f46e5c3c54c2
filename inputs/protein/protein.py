"""A protein from your own file, in solution or on a membrane. By default twelve make a shell."""

from pathlib import Path
from typing import Literal

from pydantic import Field

from pyclathrin.core.parameters import Count, Natural, NonNegative, Parameters, Positive
from pyclathrin.models import meshless, proteins, triangulated
from pyclathrin.models.meshless.membrane import AREA_PER_PARTICLE
from pyclathrin.models.patchy.tables import CUTOFF
from pyclathrin.models.triangulated.kinds import WALLED
from pyclathrin.system import System

SECONDS = 20
MODELS = [proteins.Proteins, meshless.Membrane, triangulated.Membrane]
NARROWEST_SHEET = 20.0  # in sigma


class Knobs(Parameters):
    file: Path | None = Field(
        default=None, description="the file that describes the protein; by default a capsomer"
    )
    n: Count = Field(default=12, description="number of molecules")
    box: Positive | None = Field(
        default=None, description="side of the box, in sigma; by default it suits the molecules"
    )
    membrane: Literal["none", "meshless", "triangulated"] = Field(
        default="none", description="none, or a meshless or triangulated sheet without tension"
    )
    strength: Positive = Field(default=1.0, description="factor on every epsilon of the file")
    adhesion: NonNegative = Field(default=1.0, description="factor on every adhesion of the file")
    seed: Natural


def build(knobs: Knobs) -> System:
    unit = proteins.from_file(knobs.file or Path(__file__).with_name("capsomer.yaml"))
    model = proteins.Proteins(protein=unit)
    width = model.span + CUTOFF * model.largest_diameter
    own = knobs.model_dump(include={"strength", "adhesion", "seed"})
    if knobs.membrane == "none":
        side = knobs.box or round(max(1.5 * width * knobs.n ** (1 / 3), 3.1 * width), 1)
        return proteins.gas(unit, knobs.n, side, **own)
    area = (knobs.box or max(width * knobs.n**0.5, 2 * width, NARROWEST_SHEET)) ** 2
    if knobs.membrane == "meshless":
        sheet = meshless.sheet(round(area / AREA_PER_PARTICLE), tension=0.0)
    else:
        vertices = round(area / (2 * WALLED.triangle))
        sheet = triangulated.sheet(vertices, height=area**0.5, name="membrane")
    return proteins.place(unit, knobs.n, on=sheet, **own)

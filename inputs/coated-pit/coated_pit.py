"""AP2 gathers triskelia on a fluid membrane, where they assemble and bend it."""

from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from pyclathrin.core.parameters import Count, Finite, Natural, NonNegative, Positive
from pyclathrin.engine.simulation import Simulation
from pyclathrin.models import segmented
from pyclathrin.models.segmented.proteins import ReservoirCounts, Sampling
from pyclathrin.system import System

SECONDS = 100
MODELS = [segmented.Proteins]
SPECIES = {"triskelia": "clathrin_concentration", "adaptors": "adaptor_concentration"}
SETTLING: dict[str, Any] = {
    "sampling": "equilibrium",
    "eps": 10,
    "eps_am": 14,
    "eps_ca": 14,
    "beta2": False,
}
SETTLING_STEPS = 10_000


class Knobs(segmented.Adaptors):
    start: Literal["free", "cap", "inverted", "seed"] = Field(
        default="cap",
        description="free triskelia, a patch of hexagons either way up, or the paper's seed of 24 "
        "on 20 AP2, which has both reservoirs",
    )
    cap_size: Count = Field(default=24, description="triskelia in that patch")
    nodes: Count = Field(default=1188, description="number of the membrane's nodes")
    height: Positive = Field(default=20.0, description="height of the box, in sigma = 17 nm")
    k_kappa: Positive = Field(default=10.0, description="bending strength of the membrane, in kT")
    bending_rigidity: Positive | None = Field(
        default=None, description="bending rigidity kappa in kT, instead of k_kappa; calibrated"
    )
    eps: NonNegative = Field(default=6.0, description="attraction of two segments, in kT")
    triskelia: Natural = Field(default=36, description="number of free triskelia at the start")
    adaptors: Natural = Field(
        default=60, description="number of AP2 besides those that tether the patch"
    )
    reservoir: bool = Field(
        default=False,
        description="whether to keep reservoirs of triskelia and AP2 at the paper's concentrations",
    )
    clathrin_concentration: NonNegative | None = Field(
        default=None,
        description="concentration in a clathrin reservoir, in 1/sigma^3; it replaces `triskelia`",
    )
    adaptor_concentration: NonNegative | None = Field(
        default=None,
        description="concentration in an AP2 reservoir, in 1/sigma^3; it replaces `adaptors`",
    )
    interior: bool = Field(
        default=False, description="whether a free start is above the membrane only"
    )
    adsorbed: bool = Field(default=True, description="whether a free start has AP2 on the membrane")
    reservoir_counts: ReservoirCounts = "bare"
    sampling: Sampling = "dynamics"
    click_rate: NonNegative = Field(default=1e6, description="attempts to click each bead, in 1/s")
    reshuffle_rate: NonNegative = Field(
        default=1e4, description="attempts to move a clicked bead within its click's reach, in 1/s"
    )
    jump_rate: NonNegative = Field(
        default=1e4, description="attempts to move a clicked core to the next node, in 1/s"
    )
    tension: Finite
    seed: Natural


def build(knobs: Knobs) -> System:
    given = knobs.model_dump(exclude={"start", "cap_size", "reservoir", "interior", "adsorbed"})
    for number, concentration in SPECIES.items():
        if knobs.reservoir or knobs.start == "seed" or given[concentration] is not None:
            given[number] = None
        if given[concentration] is None:
            del given[concentration]
    if knobs.start == "free":
        return segmented.membrane(adsorbed=knobs.adsorbed, interior=knobs.interior, **given)
    if knobs.start == "seed":
        return replace(_settled_seed(knobs), components=segmented.membrane(**given).components)
    return segmented.cap(knobs.cap_size, inverted=knobs.start == "inverted", **given)


def _settled_seed(knobs: Knobs) -> System:
    """Strong bonds hold it together while its tethers bend the paper's usual membrane."""
    linkers = knobs.model_dump(include=set(segmented.Adaptors.model_fields)) | SETTLING
    start = segmented.seed_coat(knobs.nodes, height=knobs.height, seed=knobs.seed, **linkers)
    with Simulation(start, seed=knobs.seed) as simulation:
        simulation.run(SETTLING_STEPS)
        return simulation.system()

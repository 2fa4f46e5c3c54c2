"""How the runs with a coat fall short of the paper's. Each function gives a clause, or None."""

from collections.abc import Iterable

import numpy as np

from analysis.giani2017.coats import PAPER_STEPS, seconds
from analysis.giani2017.plan import CLATHRIN, LATTICE_AREA, Giani2017
from pyclathrin.pipeline.caveats import resting_on
from pyclathrin.pipeline.claims import Claim

# Of Fig. 11, over that of the reservoir. The paper gives no box, so its height is our guess.
PAPER_CROWDING = 60 / (1188 * LATTICE_AREA * 20) / CLATHRIN
SEED = 24  # triskelia in the paper's prepared coat
TETHERS, MOST_TETHERS = 20, 30  # it has "about 20"
SAMPLED = "the runs are of the Monte Carlo sampler, and cannot be set beside the paper's 1 s"


def crowding(plan: Giani2017, variant: str = "wild type") -> float:
    """Return the clathrin in a run from free triskelia, over that of the paper's reservoir."""
    knobs = plan.variant_runs(variant)[0].knobs
    volume = knobs["nodes"] * LATTICE_AREA * knobs["height"]
    return 1.0 if knobs.get("reservoir") else float(knobs["triskelia"] / volume / CLATHRIN)


def crowded(plan: Giani2017, *variants: str) -> str | None:
    most = max(crowding(plan, variant) for variant in variants or ["wild type"])
    if most > 1.05 * PAPER_CROWDING:
        return (
            f"the runs hold {most:.0f} times the clathrin of the paper's reservoir, "
            f"where its Fig. 11 has about {PAPER_CROWDING:.0f}"
        )
    return "all molecules start above the membrane" if plan.pit_interior else None


def at_own_clicks(plan: Giani2017, variant: str, claims: Iterable[Claim]) -> list[Claim]:
    """Return the claims, marked if the scale chooses the strengths of this variant's clicks."""
    chosen = {"eps_am", "eps_ca"} & plan.knobs_of(variant).keys()
    return resting_on("our calibrated click strengths", claims) if chosen else list(claims)


def brief(plan: Giani2017, steps: int) -> str | None:
    """`short` for the runs of Figs. 11 to 13, which may have no time."""
    return SAMPLED if plan.pit_sampling == "equilibrium" else short(steps)


def short(steps: int) -> str | None:
    return f"the runs last {seconds(steps)}, not the paper's 1 s" if steps < PAPER_STEPS else None


def small_seed(size: int) -> str | None:
    return f"the patch has {size} triskelia, not the paper's {SEED}" if size < SEED else None


def unlike_seed(tethers: Iterable[float], depths: Iterable[float]) -> str | None:
    """From the first frame of each run. More tethers and less strain hold a coat better."""
    count, depth = (
        np.max([*tethers, -np.inf]),
        np.mean([*depths] or [np.nan]),
    )  # one frame's is noisy
    if count <= MOST_TETHERS and depth > 0:
        return None
    ours = f"{'curved' if depth > 0 else 'flat'} on {count:g}"
    known = ours if count >= 0 else "is not in the table"
    return f"the paper's seed starts curved on about {TETHERS} tethers, and ours {known}"

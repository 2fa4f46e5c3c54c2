"""How the runs with a coat fall short of the paper's. Each function gives a clause, or None."""

from collections.abc import Iterable

from analysis.giani2017.coats import PAPER_STEPS, seconds
from analysis.giani2017.plan import CLATHRIN, LATTICE_AREA, Giani2017

# Of Fig. 11, over that of the reservoir. The paper gives no box, so its height is our guess.
PAPER_CROWDING = 60 / (1188 * LATTICE_AREA * 20) / CLATHRIN
SEED = 24  # triskelia in the paper's prepared coat
TETHERS, MOST_TETHERS = 20, 30  # it has "about 20"


def crowding(plan: Giani2017) -> float:
    """Return the clathrin in a run from free triskelia, over that of the paper's reservoir."""
    return plan.pit_triskelia / (plan.pit_nodes * LATTICE_AREA * plan.pit_height) / CLATHRIN


def crowded(plan: Giani2017) -> str | None:
    if crowding(plan) > 1.05 * PAPER_CROWDING:
        return (
            f"the runs hold {crowding(plan):.0f} times the clathrin of the paper's reservoir, "
            f"where its Fig. 11 has about {PAPER_CROWDING:.0f}"
        )
    return "all molecules start above the membrane" if plan.pit_interior else None


def short(steps: int) -> str | None:
    return f"the runs last {seconds(steps)}, not the paper's 1 s" if steps < PAPER_STEPS else None


def small_seed(size: int) -> str | None:
    return f"the patch has {size} triskelia, not the paper's {SEED}" if size < SEED else None


def unlike_seed(tethers: Iterable[float], depths: Iterable[float]) -> str | None:
    """From the first frame of each run. More tethers and less strain hold a coat better."""
    for count, depth in zip(tethers, depths, strict=True):
        if not (count <= MOST_TETHERS and depth > 0):
            ours = f"{'curved' if depth > 0 else 'flat'} on {count:g}"
            known = ours if count >= 0 else "is not in the table"
            return f"the paper's seed starts curved on about {TETHERS} tethers, and ours {known}"
    return None

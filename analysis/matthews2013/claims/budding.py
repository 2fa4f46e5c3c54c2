"""What the claims on Figs. 6 to 10 share."""

from collections.abc import Iterable

from analysis.matthews2013.buds import Size
from pyclathrin.pipeline.caveats import at_smaller_scale, resting_on
from pyclathrin.pipeline.claims import Claim

# The paper has five runs of each kind, so what it saw in "some runs" had at least this share.
SOME_RUNS = 0.2
MOST_RUNS = 0.75  # five runs without the outcome refute it


def of_size(size: Size, claims: Iterable[Claim]) -> list[Claim]:
    """Another size or solvent changes the rates and the defects, either way."""
    return resting_on("our calibrated E_frame", at_smaller_scale(claims, size.shortfall))

"""The Metropolis steps of a lone subunit: free, driven by a force, and on a spring."""

from pyclathrin.core.parameters import Parameters
from pyclathrin.models import subunit
from pyclathrin.system import System

SECONDS = 10
MODELS = [subunit.Subunit]
Knobs = Parameters


def build(knobs: Parameters) -> System:
    """Return tubulin with its mean diffusion coefficient along every axis."""
    site = subunit.Survey().sites()["site"]
    mean, turning = site.mobility.mean, site.mobility[2:]
    return subunit.system(site.model_copy(update={"diffusion": (mean, mean, *turning)}))

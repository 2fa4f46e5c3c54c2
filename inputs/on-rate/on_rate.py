"""On- and off-rates of tubulin, actin or your own subunit at the tip of its lattice."""

from pyclathrin.models import subunit
from pyclathrin.system import System

SECONDS = 30
MODELS = [subunit.Subunit]
Knobs = subunit.Survey


def build(knobs: subunit.Survey) -> System:
    return subunit.system(knobs.sites())

"""How a bound subunit leaves: its lifetimes, broken contacts and chance of coming back."""

from pyclathrin.models import subunit
from pyclathrin.system import System

SECONDS = 60
MODELS = [subunit.Subunit]
Knobs = subunit.Survey


def build(knobs: subunit.Survey) -> System:
    return subunit.system(knobs.sites())

"""What becomes of a subunit that starts near the tip: contact, binding, return or escape."""

from pyclathrin.models import subunit
from pyclathrin.system import System

SECONDS = 20
MODELS = [subunit.Subunit]
Knobs = subunit.Survey


def build(knobs: subunit.Survey) -> System:
    return subunit.system(knobs.sites())

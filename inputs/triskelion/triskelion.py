"""One free triskelion, tumbling and flexing."""

from pyclathrin.models import patchy
from pyclathrin.system import System

SECONDS = 2
MODELS = [patchy.Triskelia]

Knobs = patchy.Legs


def build(knobs: Knobs) -> System:
    return patchy.monomer(**knobs.model_dump())

"""All that a model of your own needs to import. docs/own-models.md is the guide."""

from pyclathrin.core.model import (
    CLICK,
    TRIANGLE,
    Coefficients,
    Component,
    Contact,
    Limb,
    Model,
    Observables,
    ParticleType,
)
from pyclathrin.core.parameters import Count, Finite, Natural, NonNegative, Parameters, Positive
from pyclathrin.core.units import Scale

__all__ = [
    "CLICK",
    "TRIANGLE",
    "Coefficients",
    "Component",
    "Contact",
    "Count",
    "Finite",
    "Limb",
    "Model",
    "Natural",
    "NonNegative",
    "Observables",
    "Parameters",
    "ParticleType",
    "Positive",
    "Scale",
]

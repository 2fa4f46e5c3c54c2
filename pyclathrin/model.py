"""All that a model of your own needs to import. docs/own-models.md is the guide.

Five names are types for the fields of a model, which check their values. `Finite` is any finite
number, `Positive` one above 0, and `NonNegative` one from 0 up. `Count` is a whole number above 0,
and `Natural` one from 0 up; both may be written as 1e5.

Two labels are reserved. `TRIANGLE` is the angle label for the triangles of a mesh, and `CLICK` is
the bond label for bonds between molecules that come and go.
"""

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

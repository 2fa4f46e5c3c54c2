"""A tubulin or actin subunit that binds to a fixed lattice (Castle and Odde 2013)."""

from pyclathrin.models.subunit.assembly import grow
from pyclathrin.models.subunit.site import Site, Subunit, system
from pyclathrin.models.subunit.site_file import from_yaml
from pyclathrin.models.subunit.survey import Survey
from pyclathrin.models.subunit.tips import actin, microtubule

__all__ = ["Site", "Subunit", "Survey", "actin", "from_yaml", "grow", "microtubule", "system"]

MODEL = Subunit

"""A tubulin or actin subunit that binds to a fixed lattice (Castle and Odde 2013).

A `Site` is a place where one subunit can dock, with the lattice round it. A zone is a point on the
subunit's surface that a fixed point attracts. Get a site from `microtubule`, `actin` or
`from_yaml`, and make it a system with `system`. Lengths are in nm, times in ns and energies in kT.
"""

from pyclathrin.models.subunit.assembly import grow
from pyclathrin.models.subunit.site import Site, Subunit, system
from pyclathrin.models.subunit.site_file import from_yaml
from pyclathrin.models.subunit.survey import Survey
from pyclathrin.models.subunit.tips import actin, microtubule

__all__ = ["Site", "Subunit", "Survey", "actin", "from_yaml", "grow", "microtubule", "system"]

MODEL = Subunit

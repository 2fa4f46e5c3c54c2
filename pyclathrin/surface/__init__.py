"""The geometry of triangle meshes."""

from pyclathrin.surface import shapes
from pyclathrin.surface.cleaning import cleaned
from pyclathrin.surface.fitting import fit_edges
from pyclathrin.surface.record import Surface

__all__ = ["Surface", "cleaned", "fit_edges", "shapes"]

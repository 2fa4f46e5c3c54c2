"""The geometry of triangle meshes."""

from pyclathrin.surface.cleaning import cleaned
from pyclathrin.surface.record import Surface

__all__ = ["Surface", "cleaned"]

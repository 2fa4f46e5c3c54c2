"""Functions from arrays or frames to small records."""

from pyclathrin.measure.columns import with_units

__all__ = ["with_units"]

"""The units of the columns that a measure gives."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from pyclathrin.core.errors import InputError
from pyclathrin.core.quantities import stated_unit

_Function = TypeVar("_Function", bound=Callable[..., Any])
# The columns of a table that say which row it is, and measure nothing.
CLOCKS = ("frame", "step", "time", "index", "cluster")
_ATTRIBUTE = "column_units"


def with_units(**units: str) -> Callable[[_Function], _Function]:
    """Declare the reduced units of a measure's results, so that they can be converted.

    Parameters
    ----------
    units
        For each result with a dimension, a unit such as "sigma", "1/sigma" or "kT/sigma^2". The
        other results count as pure numbers. A lone number has the name of its function.

    Returns
    -------
    callable
        A decorator, which records the units on the function and leaves it otherwise unchanged.

    Examples
    --------
    >>> from pyclathrin.measure import with_units
    >>> @with_units(width="sigma")
    ... def width(frame):
    ...     return frame.box[0]
    """
    for name, unit in units.items():
        if stated_unit(f"in {unit}") != unit:
            raise InputError(
                f"The unit of {name} cannot be {unit!r}. It is made of sigma, kT and t0, as in "
                "'sigma^2' or 'kT/sigma', or it is 'degrees'."
            )

    def declare(function: _Function) -> _Function:
        setattr(function, _ATTRIBUTE, units)
        return function

    return declare


def declared_units(function: Callable[..., Any]) -> dict[str, str] | None:
    """Return what `with_units` has said of `function`, or None."""
    found: dict[str, str] | None = getattr(function, _ATTRIBUTE, None)
    if found is None and isinstance(function, partial):
        return declared_units(function.func)
    return found

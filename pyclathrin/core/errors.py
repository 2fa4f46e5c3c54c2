"""The two kinds of failure that a user can act on."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """A parameter, array, file or folder cannot be used.

    The message says what is wrong with it. Nothing was run or overwritten.
    """


class SimulationError(RuntimeError):
    """LAMMPS could not start, or it stopped before the end of a run."""


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """Return the error for a name that is not one of `known`, with the nearest one."""
    choices = sorted(known)
    longer = [choice for choice in choices if choice.lower().startswith(str(name).lower())]
    nearest = sorted(longer, key=len) or difflib.get_close_matches(
        str(name), choices, n=1, cutoff=0.5
    )
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return InputError(f"Unknown {kind} {name!r}.{hint} The choices are: {', '.join(choices)}.")

"""Setting the knobs of a run folder that may have started."""

from collections.abc import Mapping
from typing import Any

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.io.text import replace_text
from pyclathrin.run_folder import given_variables, layout, rates
from pyclathrin.run_folder.deck import knobs_of, with_knobs
from pyclathrin.run_folder.folder import RunFolder


def set_knobs(folder: RunFolder, values: Mapping[str, Any]) -> dict[str, str]:
    """Write `values` into the deck, or raise an InputError if one can no longer take effect.

    Return the variables that `lmp -var` has started the run with, and that it must go on with.
    """
    if not folder.started:
        (folder.path / given_variables.FILE).unlink(missing_ok=True)
    before, built_with = folder.knobs, folder.record["builder_knobs"]
    if strays := sorted(values.keys() - before.keys()):
        raise unknown("knob", strays[0], before)
    values = folder.with_bare_knobs(values)
    in_deck = {name: value for name, value in values.items() if name in knobs_of(folder.deck)}
    deck = with_knobs(folder.deck, in_deck)
    after = {**values, **{name: knob.value for name, knob in knobs_of(deck).items()}}
    for name in (name for name in values if not _same(after[name], before[name])):
        if name in built_with:
            cause = f"the system was built with {name} = {before[name]}"
        elif (folder.started and name not in layout.FREE_KNOBS) or (
            (folder.path / rates.CHECKPOINT).exists() and not name.endswith(rates.FREE_KNOBS)
        ):
            cause = f"the run has started with {name} = {before[name]}"
        elif folder.started and name == "steps" and after[name] < _step_reached(folder):
            cause = f"the run has reached step {_step_reached(folder)}"
        else:
            continue
        raise InputError(
            f"{folder.path}: {name} can no longer be {after[name]}, since {cause}. "
            "Make a new folder for it, or go on in one with `pyclathrin branch`."
        )
    if in_deck:
        replace_text(folder.path / layout.DECK, deck)
    given = given_variables.read_given_variables(folder.path)
    if "steps" in given and not _is_more(before["steps"], after.get("steps")):
        del given["steps"]  # a short trial does not hold the run back
    return {name: value for name, value in given.items() if name not in in_deck}


def _is_more(a: Any, b: Any) -> bool:
    return not (isinstance(a, int) and isinstance(b, int)) or a > b


def _same(a: Any, b: Any) -> bool:
    try:
        return bool(a == b or (float(a) == float(b) and not isinstance(a, int)))
    except (TypeError, ValueError):
        return False


def _step_reached(folder: RunFolder) -> int:
    from pyclathrin.run_folder.thermo import read_thermo

    logs = folder.path.glob(f"**/{layout.THERMO}")  # a replica exchange has one for each state
    return int(
        max((step for log in logs for step in read_thermo(log)["step"].dropna().tail(1)), default=0)
    )

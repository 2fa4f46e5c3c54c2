"""The file in which fix checkpoint notes the variables that `lmp -var` has set."""

import shlex
from pathlib import Path

from pyclathrin.core.errors import InputError
from pyclathrin.io.text import read_text
from pyclathrin.run_folder.layout import CHECKPOINT

FILE = f"{CHECKPOINT}.variables"
_TITLE = "# pyclathrin variables, format 1:"


def read_given_variables(folder: Path) -> dict[str, str]:
    """Return their values by name, as the last launch in `folder` had them."""
    file, found = folder / FILE, {}
    if not file.exists():
        return {}
    title, *lines = read_text(file).splitlines() or [""]
    if not title.startswith(_TITLE):
        raise InputError(f"{file}, line 1: expected {_TITLE!r}. Is it from a later pyclathrin?")
    for number, line in enumerate(lines, 2):
        try:
            if words := shlex.split(line):
                name, value = words
                found[name] = value
        except ValueError:
            raise InputError(f"{file}, line {number}: expected a name and a value.") from None
    return found

"""Which columns of a dump hold the orientations, where they are not named quatw to quatk."""

import re
import warnings
from pathlib import Path

import numpy as np

from pyclathrin.core.arrays import Floats
from pyclathrin.io.compressed import head
from pyclathrin.run_folder.deck import command_words

QUATERNION = ("quatw", "quati", "quatj", "quatk")
_DECK_OR_LOG = re.compile(r"^(in|log)\.|\.(in|log|lammps|lmp)$")
_SET_UP_BYTES = 200_000  # of a log, within which its computes are defined
_BY_LETTER = re.compile(r"(?i)(?:[cfvd]_)?(?:q|quat|quaternion|orient|orientation)[._]?([wxyzijk])")
_SUGGESTIVE = re.compile(r"(?i)quat|orient|^mu[xyz]$|^([cfvd]2?_)?q[\W_]?[\dwxyzijk]|\[4\]")
_OF_THE_USER = re.compile(r"(?i)[cfvd]2?_|q.|orient")
_UNIT_TOLERANCE = 0.02  # for numbers printed with two decimals


def quaternion_columns(dump: Path, columns: dict[str, Floats]) -> list[str] | None:
    """Return the names of the columns with w, x, y and z, or None if the dump has none.

    A compute's columns are looked up in the decks and logs beside the dump. Failing that, four
    neighbouring columns of unit length are taken. It warns where it has to assume, or may miss.
    """
    meanings = _defined_beside(dump) if not set(QUATERNION) <= columns.keys() else {}
    for name in columns:
        if letter := _BY_LETTER.fullmatch(name):
            meanings.setdefault(name, QUATERNION["wxyzwijk".index(letter[1].lower()) % 4])
    named = {meanings[name]: name for name in columns if name in meanings}
    if set(QUATERNION) <= named.keys():
        return [named[part] for part in QUATERNION]
    unknown = [name for name in columns if name not in meanings and _OF_THE_USER.match(name)]
    fours = [unknown[k : k + 4] for k in range(len(unknown) - 3)]
    lengths = [np.linalg.norm([columns[name] for name in four], axis=0) for four in fours]
    units = [
        four
        for four, length in zip(fours, lengths, strict=True)
        if (abs(length - 1) < _UNIT_TOLERANCE).all()
    ]
    advice = f"Name the columns {' '.join(QUATERNION)}, with dump_modify colname."
    if len(units) == 1:
        warnings.warn(
            f"{dump}: {' '.join(units[0])} are taken as the quaternion's w, x, y and z. {advice}",
            stacklevel=2,
        )
        return units[0]
    hints = [name for name in columns if _SUGGESTIVE.search(meanings.get(name, name))]
    if doubtful := hints or [name for four in units[:1] for name in four]:
        warnings.warn(
            f"{dump}: no orientations were read, though it has {' '.join(doubtful)}. {advice}",
            stacklevel=2,
        )
    return None


def _defined_beside(dump: Path) -> dict[str, str]:
    """Return what each column of a compute property/atom holds, where all definitions agree."""
    found: dict[str, set[str]] = {}
    for file in dump.parent.iterdir():
        if not (_DECK_OR_LOG.search(file.name) and file.is_file()):
            continue
        for words in command_words(head(file, _SET_UP_BYTES).decode(errors="replace")):
            if words[0] == "compute" and words[3:4] == ["property/atom"] and "$" not in str(words):
                for k, meaning in enumerate(words[4:], 1):
                    column = f"c_{words[1]}" + f"[{k}]" * (len(words) > 5)
                    found.setdefault(column, set()).add(meaning)
    return {column: meanings.pop() for column, meanings in found.items() if len(meanings) == 1}

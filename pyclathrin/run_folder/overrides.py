"""The commands of a deck that would override new values of a model's parameters."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from pyclathrin.core.force_field import ForceField
from pyclathrin.core.interactions import same_words
from pyclathrin.run_folder.commands import coefficient_commands
from pyclathrin.run_folder.deck import command_words
from pyclathrin.run_folder.deck_commands import Command

_KINDS = ("pair", "bond", "angle")


class _Coefficients(NamedTuple):
    """One `*_coeff` command: its kind of style, its types, and the words after those."""

    kind: str
    types: set[tuple[int, ...]]
    words: list[str]

    def overlaps(self, other: "_Coefficients") -> bool:
        return self.kind == other.kind and bool(self.types & other.types)


def overriding(
    deck: Sequence[Command], start: ForceField, states: Sequence[ForceField]
) -> Iterator[Command]:
    """Yield each `*_coeff` or `fix adapt` that sets what differs between `start` and `states`."""
    changing = []  # the coefficients of `start`, and the word before each value that changes
    for versions in zip(*map(coefficient_commands, [start, *states]), strict=False):
        columns = zip(*(command_words(line)[0] for line in versions), strict=False)
        if keywords := [a[0] for a, b in pairwise(columns) if len(set(b)) > 1]:
            changing.append((_parsed(start, command_words(versions[0])[0]), keywords))
    for command in deck:
        words = command.words
        if words[0].removesuffix("_coeff") in _KINDS and len(words) > 2:
            own = _parsed(start, words)
            if any(own.overlaps(c) and not same_words(own.words, c.words) for c, _ in changing):
                yield command
        elif words[0] == "fix" and words[3:4] in (["adapt"], ["adapt/fep"]):
            adapted = product(_adapted(start, words), changing)
            if any(
                own.overlaps(c) and _may_be(name, keys, c) for (name, own), (c, keys) in adapted
            ):
                yield command


def _adapted(start: ForceField, fix: list[str]) -> Iterator[tuple[str, _Coefficients]]:
    for k, kind in enumerate(fix[:-4]):
        if kind in _KINDS and k > 4:
            yield fix[k + 2], _parsed(start, [f"{kind}_coeff", *fix[k + 3 :]])


def _may_be(parameter: str, keywords: list[str], coefficients: _Coefficients) -> bool:
    """Stock styles have no keywords by which to tell."""
    named = [word for word in keywords if word.isalpha() and word in coefficients.words]
    return parameter in keywords or len(named) < len(keywords)


def _parsed(start: ForceField, words: list[str]) -> _Coefficients:
    kind = words[0].removesuffix("_coeff")
    labels = {"pair": start.type_labels, "bond": start.bond_labels, "angle": start.angle_labels}
    count = 2 if kind == "pair" else 1
    ranges = [_type_numbers(word, labels[kind]) for word in words[1 : 1 + count]]
    types = {tuple(sorted(numbers)) for numbers in product(*ranges)}
    return _Coefficients(kind, types, words[1 + count :])


def _type_numbers(word: str, labels: list[str]) -> range:
    if word in labels:
        word = str(labels.index(word) + 1)
    if not (bounds := re.fullmatch(r"(\d*)(\*?)(\d*)", word)):
        return range(1, len(labels) + 1) if "$" in word and "spare" not in word else range(0)
    low, star, high = bounds.groups()
    last = int(high or len(labels)) if star else int(low or 0)
    return range(int(low or 1), min(last, len(labels)) + 1)

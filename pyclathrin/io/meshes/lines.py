"""A text file as numbered lines of words, without its comments and empty lines."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pyclathrin.core.errors import InputError
from pyclathrin.io.text import quoted


class Line(NamedTuple):
    number: int
    words: list[str]

    @property
    def text(self) -> str:
        """The words, with one space between them."""
        return " ".join(self.words)

    def error(self, expected: str) -> InputError:
        return InputError(f"line {self.number}: expected {expected}, found {quoted(self.text)}.")

    def point(self, start: int, expected: str) -> list[float]:
        """Return three finite numbers, from word `start` on."""
        try:
            point = list(map(float, self.words[start : start + 3]))
        except ValueError:
            raise self.error(expected) from None
        if len(point) < 3 or not math.isfinite(sum(point)):
            raise self.error(expected)
        return point

    def integers(self, start: int, count: int, expected: str) -> list[int]:
        try:
            values = list(map(int, self.words[start : start + count]))
        except ValueError:
            raise self.error(expected) from None
        if len(values) != count or any(abs(value) >= 2**62 for value in values):
            raise self.error(expected)
        return values

    def amount(self, start: int, expected: str) -> int:
        if (value := self.integers(start, 1, expected)[0]) < 0:
            raise self.error(expected)
        return value


class Lines:
    def __init__(self, text: str) -> None:
        numbered = enumerate(text.split("\n"), 1)
        self._lines = (
            Line(number, words)
            for number, line in numbered
            if (words := line.partition("#")[0].split())
        )

    def __iter__(self) -> Iterator[Line]:
        return self._lines

    def next(self, expected: str) -> Line:
        for line in self:
            return line
        raise InputError(f"ends before {expected}.")

    def block(self, count: int, what: str, header: Line) -> Iterator[Line]:
        for found in range(count):
            if (line := next(self._lines, None)) is None:
                raise InputError(
                    f"line {header.number}: announces {count} {what}, but the file ends after "
                    f"{found}."
                )
            yield line

    def end(self) -> None:
        for line in self:
            raise line.error("the end of the file, by the counts above")

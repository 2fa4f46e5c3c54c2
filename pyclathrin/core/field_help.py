"""Lists a model's parameters in docstrings, so that each is described once, in its field."""

import inspect
import textwrap
from collections.abc import Callable, Collection
from typing import Any, TypeVar

from pydantic import BaseModel

_Builder = TypeVar("_Builder", bound=Callable[..., Any])
_Kind = TypeVar("_Kind", bound=type[BaseModel])

WIDTH = 92  # of a line of a description; help() indents it further
EXAMPLES = "\n\nExamples\n--------\n"


def lists_fields(kind: _Kind) -> _Kind:
    """Add the fields of a class of parameters to its docstring, under Parameters."""
    _add_section(kind, "Parameters", kind, without=())
    return kind


def lists_parameters(model: type[BaseModel], *without: str) -> Callable[[_Builder], _Builder]:
    """Add the fields of `model` to a builder's docstring, under Other Parameters.

    It leaves out the builder's own arguments, and the fields named in `without`.
    """

    def decorate(builder: _Builder) -> _Builder:
        own = inspect.signature(builder).parameters
        _add_section(builder, "Other Parameters", model, {*own, *without})
        return builder

    return decorate


def _add_section(target: Any, title: str, model: type[BaseModel], without: Collection[str]) -> None:
    if target.__doc__ is None:  # as under python -OO
        return
    lines = [title, "-" * len(title)]
    for name, field in model.model_fields.items():
        if name in without:
            continue
        text = field.description or ""
        sentences = [f"{text[0].upper()}{text[1:]}."] if text else []
        if field.is_required():
            sentences.append("It is required.")
        elif field.default is not None or "by default" not in text:
            sentences.append(f"The default is {field.default!r}.")
        wrapped = textwrap.wrap(" ".join(sentences), WIDTH, break_on_hyphens=False)
        lines += [name, *(f"    {line}" for line in wrapped)]
    before, heading, examples = inspect.cleandoc(target.__doc__).partition(EXAMPLES)
    target.__doc__ = f"{before}\n\n" + "\n".join(lines) + f"{heading}{examples}\n"

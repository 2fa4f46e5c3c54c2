"""Measures named in a command or a file: ours as TOPIC.NAME, and a user's as FILE.py:NAME."""

import ast
import inspect
import pkgutil
import runpy
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.io.text import read_text

_NO_TOPICS = ("by_name", "columns")


def located(entry: str, home: Path) -> str:
    """Check the name of a measure, and give the file of a user's function its path from `home`."""
    file, colon, name = entry.rpartition(":")
    if colon:
        try:
            tree = ast.parse(read_text(home / file))
        except SyntaxError as error:
            raise InputError(f"{home / file}, line {error.lineno}: {error.msg}.") from None
        defined = [node.name for node in tree.body if isinstance(node, ast.FunctionDef)]
        if name not in defined:
            raise InputError(f"{file}: {unknown('function', name, defined)}")
        return f"{home / file}:{name}"
    if "." in entry:
        function_of(entry)
    return entry


def function_of(entry: str) -> Callable[..., Any]:
    """Return the function that `entry` names."""
    if ":" in entry:
        file, _, name = entry.rpartition(":")
        sys.path.insert(0, str(Path(file).parent))
        own: Callable[..., Any] = runpy.run_path(file)[name]
        return own
    topic, _, name = entry.partition(".")
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    topics = [module.name for module in modules if module.name not in _NO_TOPICS]
    if topic not in topics:
        raise unknown("module of measures", topic, topics)
    functions = dict(
        inspect.getmembers(import_module(f"pyclathrin.measure.{topic}"), inspect.isfunction)
    )
    if name not in functions:
        own_names = (n for n, f in functions.items() if n[0] != "_" and f".{topic}" in f.__module__)
        raise unknown("measure", entry, (f"{topic}.{n}" for n in own_names))
    return functions[name]


def function_of_frames(entry: str, home: Path) -> Callable[..., Any]:
    """Return the function that `entry` names, if it can be called with a frame alone."""
    function = function_of(located(entry, home))
    signature = inspect.signature(function)
    first = next(iter(signature.parameters.values()), None)
    try:
        signature.bind(None)
    except TypeError:
        first = None
    if first is None or (
        "System" not in str(first.annotation) if ":" not in entry else first.name == "run"
    ):
        raise InputError(f"{entry} is no function of one frame, as coat.shape is.")
    return function

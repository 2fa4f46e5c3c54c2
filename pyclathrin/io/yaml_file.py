"""YAML files of settings."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from pyclathrin.core.errors import InputError
from pyclathrin.io.text import read_text


class _Loader(yaml.SafeLoader):
    """Refuses what plain YAML would read wrongly in silence."""

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node, seen = super().compose_mapping_node(anchor), set()
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
            if (name := key.value) in seen:
                raise yaml.MarkedYAMLError(
                    problem=f"{name} is given twice", problem_mark=key.start_mark
                )
            seen.add(name)
        return node

    def whole_number(self, node: yaml.ScalarNode) -> int | str:
        """010 is ten, not eight, and 1:30 is no number."""
        plain = re.fullmatch(r"[-+]?\d[\d_]*", node.value)
        return int(node.value.replace("_", "")) if plain else str(node.value)

    def as_typed(self, node: yaml.ScalarNode) -> str:
        """A date is a word like any other."""
        return str(node.value)

    def truth(self, node: yaml.ScalarNode) -> bool | str:
        """yes, no, on and off stay words, as LAMMPS needs them. A switch still takes them."""
        return {"true": True, "false": False}.get(node.value.lower(), str(node.value))


_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.whole_number)
_Loader.add_constructor("tag:yaml.org,2002:bool", _Loader.truth)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", _Loader.as_typed)


def parse_yaml(text: str, source: str) -> Any:
    try:
        return yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{source}, line {mark.line + 1}" if mark and "\n" in text else source
        cause = getattr(error, "problem", None) or " ".join(str(error).split())
        raise InputError(f"{place}: is not valid YAML: {cause}.") from None


def read_yaml(path: Path) -> dict[str, Any]:
    record = parse_yaml(_text(path), str(path))
    if not isinstance(record, dict) or not all(isinstance(key, str) for key in record):
        raise InputError(f"{path}: expected lines of the form `name: value`.")
    return record


def line_of(path: Path, keys: Sequence[int | str]) -> int:
    """Return the line of a nested value in a valid file, or of the nearest thing that holds it."""
    node: Any = yaml.compose(_text(path), _Loader)
    for part in keys:
        if isinstance(node, yaml.MappingNode):
            node = next((value for key, value in node.value if key.value == part), node)
        elif isinstance(node, yaml.SequenceNode):
            node = dict[int | str, Any](enumerate(node.value)).get(part, node)
    return int(node.start_mark.line) + 1


def _text(path: Path) -> str:
    return read_text(path).replace("\N{NO-BREAK SPACE}", " ")  # as pasted from a web page

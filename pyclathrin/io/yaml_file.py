"""YAML files of settings."""

import re
from pathlib import Path
from typing import Any

import yaml

from pyclathrin.errors import InputError
from pyclathrin.io.text import read_text


class _Loader(yaml.SafeLoader):
    """Refuses what plain YAML would read wrongly in silence."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value:
            if (name := str(key.value)) in seen:
                raise yaml.MarkedYAMLError(
                    problem=f"{name} is given twice", problem_mark=key.start_mark
                )
            seen.add(name)
        return super().construct_mapping(node, deep)

    def whole_number(self, node: yaml.ScalarNode) -> int | str:
        """010 is ten, not eight, and 1:30 is no number."""
        plain = re.fullmatch(r"[-+]?\d[\d_]*", node.value)
        return int(node.value.replace("_", "")) if plain else str(node.value)


_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.whole_number)


def read_yaml(path: Path) -> dict[str, Any]:
    text = read_text(path)
    try:
        record = yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{path}, line {mark.line + 1}" if mark else str(path)
        cause = getattr(error, "problem", None) or " ".join(str(error).split())
        raise InputError(f"{place}: is not valid YAML: {cause}.") from None
    if not isinstance(record, dict) or not all(isinstance(key, str) for key in record):
        raise InputError(f"{path}: expected lines of the form `name: value`.")
    return record

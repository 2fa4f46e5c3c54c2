"""A user's own site, from a YAML file."""

import os
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from pyclathrin.errors import InputError
from pyclathrin.io.text import read_text
from pyclathrin.models.subunit.site import Site

FORMAT_VERSION = 1


def from_yaml(path: str | os.PathLike[str]) -> Site:
    """Read a site: its shape, zones and lattice, and optionally radii and the solvent."""
    text = read_text(Path(path)).replace("\N{NO-BREAK SPACE}", " ")  # as pasted from a web page
    try:
        values, tree = yaml.safe_load(text), yaml.compose(text, yaml.SafeLoader)
    except yaml.YAMLError as error:
        cause = " ".join(str(error).replace('in "<unicode string>", ', "at ").split())
        raise InputError(f"{path}: is not valid YAML: {cause}") from None
    if tree is None or not isinstance(values, dict):
        raise InputError(f"{path}: expected a mapping with shape, zones and lattice.")
    _refuse_repeats(tree, path)
    version = values.pop("format_version", FORMAT_VERSION)
    if version not in (FORMAT_VERSION, str(FORMAT_VERSION), None):
        raise InputError(
            f"{path}: has format {version!r}, but this pyclathrin reads format {FORMAT_VERSION}."
        )
    try:
        return Site.model_validate(values)
    except ValidationError as error:
        first = min(error.errors(), key=lambda entry: entry["type"] != "extra_forbidden")
    cause = first["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    if not first["loc"]:
        raise InputError(f"{path}: {cause}.")
    name = " ".join(str(part + 1 if isinstance(part, int) else part) for part in first["loc"])
    problem = {"missing": "is missing", "extra_forbidden": "is not a known key"}.get(
        first["type"], f"cannot be {first['input']!r}: {cause}"
    )
    raise InputError(f"{path}, line {_line(tree, first['loc'])}: {name} {problem}.")


def _children(node: yaml.Node) -> dict[Any, yaml.Node]:
    if isinstance(node, yaml.MappingNode):
        return {key.value: value for key, value in node.value}
    return dict(enumerate(node.value)) if isinstance(node, yaml.SequenceNode) else {}


def _line(node: yaml.Node, place: tuple[int | str, ...]) -> int:
    for part in place:
        node = _children(node).get(part, node)
    return int(node.start_mark.line) + 1


def _refuse_repeats(root: yaml.Node, path: str | os.PathLike[str]) -> None:
    """YAML readers keep the last of two equal keys in silence."""
    waiting, visited = [root], set()
    while waiting:
        node = waiting.pop()
        if id(node) in visited:
            continue
        visited.add(id(node))
        waiting += _children(node).values()
        keys = [key for key, _ in node.value] if isinstance(node, yaml.MappingNode) else []
        for number, key in enumerate(keys):
            if key.value in [earlier.value for earlier in keys[:number]]:
                raise InputError(
                    f"{path}, line {key.start_mark.line + 1}: {key.value} is repeated."
                )

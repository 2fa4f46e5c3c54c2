"""A user's own site, from a YAML file."""

import os
from pathlib import Path

from pydantic import ValidationError

from pyclathrin.core.errors import InputError
from pyclathrin.io.yaml_file import line_of, read_yaml
from pyclathrin.models.subunit.site import Site

FORMAT_VERSION = 1


def from_yaml(path: str | os.PathLike[str]) -> Site:
    """Read a site: its shape, zones and lattice, and optionally radii and the solvent."""
    values = read_yaml(Path(path))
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
    raise InputError(f"{path}, line {line_of(Path(path), first['loc'])}: {name} {problem}.")

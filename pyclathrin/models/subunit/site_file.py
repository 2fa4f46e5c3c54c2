"""A user's own site, from a YAML file."""

import os
from pathlib import Path

from pydantic import ValidationError

from pyclathrin.core.errors import InputError
from pyclathrin.io.yaml_file import line_of, read_yaml
from pyclathrin.models.subunit.site import Site

FORMAT_VERSION = 1


def from_yaml(path: str | os.PathLike[str]) -> Site:
    """Read a site from a YAML file.

    Parameters
    ----------
    path
        A file with the keys `shape`, `zones` and `lattice`, and optionally the other parameters of
        `Site`.

    Returns
    -------
    Site
        The site that the file describes.

    Examples
    --------
    >>> with open("own.yaml", "w") as file:
    ...     print("shape: {half_length: 2, radius: 2}", file=file)
    ...     print("zones: [{point: [0, 0, -2], energy: -6, width: 0.5}]", file=file)
    ...     print("lattice: [{position: [0, 0, -4]}]", file=file)
    >>> subunit.from_yaml("own.yaml").zones[0].energy
    -6.0
    """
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

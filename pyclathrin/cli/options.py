"""Options that several subcommands share."""

from pathlib import Path
from typing import Annotated

import typer

from pyclathrin.core.errors import InputError

Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A run folder.")]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Set a knob; repeatable.")
]
FrameIndex = Annotated[int, typer.Option("--frame", help="Which frame; -1 is the last.")]


def parse_settings(settings: list[str] | None) -> dict[str, str]:
    values = {}
    for setting in settings or []:
        name, equals, value = setting.partition("=")
        if not (equals and name.strip() and value.strip()):
            raise InputError(f"--set needs NAME=VALUE, not {setting!r}.")
        values[name.strip()] = value.strip()
    return values

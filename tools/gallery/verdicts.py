"""Judges the gallery's committed tables by the present code, with no simulation."""

import shlex
from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path

from pyclathrin.cli.options import parse_settings
from pyclathrin.core.errors import InputError
from pyclathrin.pipeline.caveats import LACKING
from pyclathrin.pipeline.claims import Claim
from pyclathrin.pipeline.config import Config, load_config
from pyclathrin.pipeline.judging import is_judged_by_table, judge
from pyclathrin.pipeline.report import Paper
from tools.gallery.records import CLAIMS, SCALE, SOURCES, read_claims, read_rows


def judged(config: Config, folder: Path) -> Paper:
    """Return the paper of this folder. An item with no judge keeps the claims that it came with."""
    name, plan = folder.name, config.papers[folder.name]
    commands = {row["item"]: row["command"] for row in read_rows(folder / SOURCES)}
    claims = read_claims(folder / CLAIMS, (item.name for item in plan.items()))
    for item, recorded in claims.items():
        if item not in commands:
            raise InputError(f"{folder / SOURCES}: has no row for {item}.")
        if is_judged_by_table(name, item):
            settings = tuple(b for a, b in pairwise(shlex.split(commands[item])) if a == "--set")
            found = judge(name, item, _config(settings).papers[name], folder / f"{item}.csv")
            claims[item] = [_with_record(claim, recorded) for claim in found]
    return Paper.of(name, plan, claims)


@cache
def _config(settings: tuple[str, ...]) -> Config:
    return load_config({"scale": SCALE, **parse_settings(list(settings))})


def _with_record(claim: Claim, recorded: list[Claim]) -> Claim:
    """Where the table lacks what a test needs, show what was measured when the picture was made."""
    old = next((own for own in recorded if own.claim == claim.claim), claim)
    if not claim.measured.startswith(LACKING) or old.measured.startswith("not measured"):
        return claim
    return replace(
        claim,
        expected=old.expected,
        measured=old.measured,
        error=old.error,
        smaller_scale="missed" if "(a miss, but" in old.measured else "",
    ).noting(
        f"The table has no {claim.measured.removeprefix(LACKING)}, which the present test needs. "
        "This shows the test and the measurement that came with the picture."
    )

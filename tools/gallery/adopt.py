"""Copies finished items into the gallery, and records where they came from."""

import json
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from PIL import Image

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.pipeline.claims import Claim
from pyclathrin.pipeline.config import Config
from pyclathrin.pipeline.report import claims_table
from tools.gallery.records import (
    CAPTIONS,
    CLAIMS,
    ROOT,
    SCALE,
    SOURCES,
    picture_of,
    read_claims,
    replace_rows,
)

CODE = ("analysis", "inputs", "lammps_src", "pyclathrin")


def adopt(
    config: Config, paper: str, names: list[str], gallery: Path, settings: Sequence[str] = ()
) -> None:
    changes = (word for setting in settings for word in ("--set", setting))
    command = shlex.join(["pyclathrin", "reproduce", paper, "--scale", SCALE, *changes])
    items = {item.name: item for item in config.papers[paper].items()}
    names = names or list(items)
    for name in names:
        if name not in items:
            raise unknown(f"item of {paper}", name, items)
        for file in config.outputs(paper, items[name]):
            if not Path(file).exists():
                raise InputError(f"{file}: is missing. Run `{command}` first.")
    source = {"commit": _commit(), "processor": _processor(), "command": command}

    folder = gallery / paper
    folder.mkdir(exist_ok=True)
    claims, captions = read_claims(folder / CLAIMS, items), []
    for name in names:
        stem = config.folder / paper / name
        if picture_of(name).endswith(".png"):
            _shrink(stem.with_suffix(".png"), folder / picture_of(name))
        for suffix in {"csv", "gif"}.intersection(items[name].suffixes):
            shutil.copyfile(stem.with_suffix(f".{suffix}"), folder / f"{name}.{suffix}")
        record = json.loads(stem.with_suffix(".claims.json").read_text())
        claims[name] = list(map(Claim.from_row, record["claims"]))
        captions.append({"item": name, "caption": record["note"]})
    replace_rows(folder / CAPTIONS, captions, list(items))
    (folder / CLAIMS).write_text(claims_table({paper: claims}), encoding="utf-8")
    replace_rows(folder / SOURCES, [{"item": name, **source} for name in names], list(items))


def _shrink(picture: Path, smaller: Path) -> None:
    """256 colours take a third of the space."""
    with Image.open(picture) as image:
        image.convert("RGB").quantize(256).save(smaller, optimize=True)


def _commit() -> str:
    def git(*arguments: str) -> str:
        return subprocess.check_output(["git", *arguments], cwd=ROOT, text=True).strip()

    if changed := git("status", "--porcelain", "--", *CODE):
        raise InputError(f"The gallery names the commit of each picture, so commit:\n{changed}")
    return git("rev-parse", "--short", "HEAD")


def _processor() -> str:
    fields = dict(re.findall(r"^(.+?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    flags = fields.get("flags", "").split()
    vectors = "AVX-512" if "avx512f" in flags else "AVX2" if "avx2" in flags else "no AVX2"
    return f"{fields.get('model name', 'unknown')}, {vectors}"

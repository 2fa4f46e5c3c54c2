"""The pipeline's configuration, checked before any job starts."""

import sys
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.resources import workflow_folder
from pyclathrin.io.yaml_file import parse_yaml, read_yaml
from pyclathrin.pipeline.plan import Item, Plan

DEVICES = ("cpu", "gpu")


@dataclass(frozen=True)
class Config:
    scale: str
    papers: dict[str, Plan]
    overrides: dict[str, dict[str, Any]]  # by paper: the settings that the user changed
    device: str = "cpu"  # for the runs that have this knob; it is no part of a run's name

    @property
    def folder(self) -> Path:
        return Path("results", self.scale)

    @property
    def report(self) -> Path:
        return self.folder / "index.html"

    def plans(self) -> dict[str, list[Item]]:
        return {paper: plan.items() for paper, plan in self.papers.items()}

    def outputs(self, paper: str, item: Item) -> list[str]:
        return [f"{self.folder / paper / item.name}.{suffix}" for suffix in item.suffixes]

    def to_mapping(self) -> dict[str, Any]:
        """Return values from which `load_config` makes this again."""
        return {"scale": self.scale, **{p: own for p, own in self.overrides.items() if own}}


def analysis_module(paper: str, name: str) -> ModuleType:
    if (root := str(workflow_folder())) not in sys.path:
        sys.path.insert(0, root)
    return import_module(f"analysis.{paper}.{name}")


def load_config(values: Mapping[str, Any]) -> Config:
    """Read each paper's settings at `scale`, then apply the other values.

    NAME goes to every paper that has it; PAPER.NAME, or a mapping under PAPER, to that paper.
    """
    files = sorted(workflow_folder().glob("analysis/*/scales.yaml"))
    kinds: dict[str, type[Plan]] = {
        file.parent.name: analysis_module(file.parent.name, "plan").PLAN for file in files
    }
    scale = str(values.get("scale", "demo"))
    if (device := str(values.get("device", "cpu"))) not in DEVICES:
        raise unknown("device", device, DEVICES)
    overrides = _overrides({k: v for k, v in values.items() if k not in ("scale", "device")}, kinds)
    papers = {}
    for file, (paper, kind) in zip(files, kinds.items(), strict=True):
        scales = read_yaml(file)
        if not all(isinstance(s, dict) for s in scales.values()):
            raise InputError(f"{file}: expected a mapping of settings under each scale.")
        if scale not in scales:
            raise unknown("scale", scale, scales)
        try:
            papers[paper] = kind.parse(scales[scale] | overrides[paper])
        except InputError as error:
            raise InputError(f"{paper} at scale {scale}: {error}") from None
    return Config(scale, papers, overrides, device)


def _overrides(values: Mapping[str, Any], kinds: Mapping[str, type[Plan]]) -> dict[str, Any]:
    owners: dict[str, list[str]] = {}
    for paper, kind in kinds.items():
        for name in kind.model_fields:
            owners.setdefault(name, []).append(paper)
            owners[f"{paper}.{name}"] = [paper]
    flat = {name: value for name, value in values.items() if name not in kinds}
    for paper in kinds.keys() & values.keys():
        if not isinstance(values[paper], Mapping):
            raise InputError(f"{paper} must be a mapping of settings, not {values[paper]!r}.")
        flat |= {f"{paper}.{name}": value for name, value in values[paper].items()}
    overrides: dict[str, Any] = {paper: {} for paper in kinds}
    for name, value in sorted(flat.items(), key=lambda item: "." in str(item[0])):
        if name not in owners:
            raise unknown(
                "setting",
                name,
                ["scale", "device", *(n for n in owners if ("." in n) == ("." in name))],
            )
        for paper in owners[name]:
            parsed = parse_yaml(value, name) if isinstance(value, str) else value
            overrides[paper][name.rpartition(".")[2]] = parsed
    return overrides

"""A new run folder that goes on from a frame of another, with that one's deck and files."""

import os
import re
import shlex
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from pyclathrin.core import additions, registry
from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.force_field import ForceField
from pyclathrin.io.text import read_text
from pyclathrin.protocols import branch_deck
from pyclathrin.protocols.branch_cautions import cautions
from pyclathrin.protocols.examples import all_examples
from pyclathrin.run_folder import includes, layout
from pyclathrin.run_folder.data_file import data_file_text
from pyclathrin.run_folder.deck import knobs_of, with_knobs
from pyclathrin.run_folder.deck_commands import Command, commands_in, deck_commands
from pyclathrin.run_folder.deck_files import files_read
from pyclathrin.run_folder.folder import (
    RunFolder,
    new_record,
    record_text,
    require_vacant,
    write_folder,
)
from pyclathrin.run_folder.given_variables import read_given_variables
from pyclathrin.run_folder.overrides import overriding
from pyclathrin.run_folder.trajectory import Trajectory
from pyclathrin.runs.frames import Frames
from pyclathrin.runs.run import Run
from pyclathrin.system import Frame


def branch(
    source: str | os.PathLike[str] | Run,
    target: str | os.PathLike[str],
    frame: int = -1,
    **values: Any,
) -> Path:
    """Write a run folder that goes on from a frame of another run.

    It gets that run's deck, with all edits, and the files that the deck reads. The new run counts
    its steps from zero. Set-up commands whose effect the frame already has, such as `change_box` or
    `create_atoms`, become comments. Give branches of one frame different seeds, or they will be the
    same.

    Parameters
    ----------
    source
        A run folder, the folder of one state of a replica exchange, or the `Run` of either.
    target
        Where to write. It must hold no run.
    frame
        The frame to start from, counted from 0, or from the end if it is negative.
    values
        New values for the deck's knobs and the models' parameters, as quantities or in the models'
        units. A parameter that several components have is named as `COMPONENT.NAME`.

    Returns
    -------
    Path
        The path of the new folder. Its run.json names the source and the frame under `parent`.

    Examples
    --------
    >>> run = pc.simulate(pc.new("triskelion", "trunk", steps=20, dump_every=20))
    >>> folder = pc.branch(run, "softer", leg_stiffness=200, seed=2)
    >>> parent = pc.load(folder).metadata["parent"]
    >>> parent["step"], parent["changes"]
    (20, {'leg_stiffness': 200.0, 'seed': 2})
    """
    return write_branch(source.path if isinstance(source, Run) else source, target, frame, values)


def write_branch(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    index: int,
    values: Mapping[str, Any],
) -> Path:
    """Do what `branch` does, with `values` of any name."""
    parent, target = RunFolder.open(source), Path(target)
    if parent.exchanges:
        raise InputError(
            f"{source}: is a replica exchange. Branch from one of its states, such as "
            f"{parent.path / layout.EXCHANGE / 'state-000'}."
        )
    if not parent.record["components"]:
        raise InputError(f"{source}: its deck names no models, so its frames cannot be a start.")
    require_vacant(target)
    is_state = "exchange_state" in parent.record  # its deck's files are those of the ladder
    home = RunFolder.open(parent.path.resolve().parents[1]) if is_state else parent
    run = Run(parent.path)
    frame = run.frame(index)
    index %= len(run.frames)
    if isinstance(run.frames, Frames) and (count := run.frames.left_out(index)):
        raise InputError(f"{source}: the deck's dump has left {count} particles out of this frame.")

    values = home.with_bare_knobs(values)
    commands = deck_commands(home.path)
    texts = _decks_going_on(home, commands, frame, isinstance(run.frames, Frames))
    knobs = {name: values[name] for name in values if name in knobs_of(texts[layout.DECK])}
    models = _with_values(parent, values, knobs)
    _require_effect(parent, commands, {n: values[n] for n in values if n not in knobs})
    _require_still_in_use(parent, commands, texts, knobs)
    texts[layout.DECK] = with_knobs(texts[layout.DECK], knobs)
    _give_parameters(texts, home, models)

    files: dict[str, str | Path] = {**_own_files(home, texts[layout.DECK], target), **texts}
    files[layout.DATA] = (
        _start(parent, frame, index)
        if isinstance(run.frames, Frames)
        else parent.path / layout.DATA
    )
    if taken := [name for name in files if (target / name).exists()]:
        raise InputError(f"{target}: already holds {taken[0]}. Nothing was overwritten.")
    files[layout.METADATA] = record_text(
        _record(parent, target, frame, index, models, values, texts)
    )
    write_folder(target, files)
    example = all_examples().get(parent.record["example"] or "")
    of_example = list(commands_in(target, example.deck)) if example else []
    words = {name: str(value) for name, value in RunFolder.open(target).knobs.items()}
    for caution in cautions(deck_commands(target), frame, of_example, words):
        warnings.warn(caution, stacklevel=3)
    return target


def _decks_going_on(
    home: RunFolder, commands: list[Command], frame: Frame, has_run: bool
) -> dict[str, str]:
    """Return the text of the deck and of each file that it includes, by name."""
    set_up = commands[: branch_deck.set_up_end(commands) * has_run]
    texts = {}
    for file in dict.fromkeys(command.file for command in commands):
        text = branch_deck.without_set_up(set_up, file, read_text(file), frame)
        text = branch_deck.with_clocks_going_on(file, text, commands) if has_run else text
        if not (name := os.path.relpath(file, home.path)).startswith(".."):
            texts[name] = text
        elif text != read_text(file):
            raise InputError(f"{file}: must change for a branch, but is outside {home.path}.")
    deck = texts[layout.DECK]
    for clock, reading in (("step", frame.step), ("time", frame.time)):
        if any(f"v_{branch_deck.CLOCKS[clock]}" in text for text in texts.values()):
            if np.isnan(reading):
                raise InputError(f"{home.path}: formulas use the time, which thermo_style lacks.")
            deck = branch_deck.with_clock_knob(deck, clock, reading)
    for name, value in read_given_variables(home.path).items():
        if name in knobs_of(deck):
            deck = with_knobs(deck, {name: value})
        else:
            deck = branch_deck.with_first_line(deck, f"variable {name} index {shlex.quote(value)}")
    return texts | {layout.DECK: deck}


def _with_values(
    parent: RunFolder, values: Mapping[str, Any], knobs: Mapping[str, Any]
) -> ForceField:
    """Return the parent's models with each of `values` that is a parameter of theirs."""
    models, built_with = ForceField(components=parent.components), parent.record["builder_knobs"]
    changes: dict[str, dict[str, Any]] = {}
    for name, value in values.items():
        if name in knobs and name not in built_with:  # only the deck's, whatever else has its name
            continue
        if name not in knobs:
            models = ForceField(components=registry.with_classes(models.components, "to set it"))
        places = _parameters(models)
        owners = places.get(name, [])
        if len(owners) > 1 and name not in knobs:
            names = " or ".join(f"{owner}.{name}" for owner in owners)
            raise InputError(f"{parent.path}: several components have {name}. Set {names}.")
        for owner in owners:
            changes.setdefault(owner, {})[name.rpartition(".")[2]] = value
        if owners or name in knobs:
            continue
        if name in built_with:
            raise InputError(
                f"{parent.path}: {name} only says how the start was built, and a branch starts "
                "from a frame. It can change the deck's knobs, and the models' "
                f"{', '.join(own for own in places if '.' not in own)}."
            )
        raise unknown("knob or parameter", name, [*parent.knobs, *places])
    for owner, own in changes.items():
        models = models.with_parameters(owner, **own)
    return models


def _parameters(models: ForceField) -> dict[str, list[str]]:
    """Return the components that have each parameter, which is there as NAME and COMPONENT.NAME."""
    places: dict[str, list[str]] = {}
    for component in models.components:
        for name in type(component.model).model_fields:
            places.setdefault(name, []).append(component.name)
            places[f"{component.name}.{name}"] = [component.name]
    return places


def _require_effect(
    parent: RunFolder, commands: list[Command], parameters: Mapping[str, Any]
) -> None:
    start, changed = ForceField(components=parent.components), _with_values(parent, parameters, {})
    own = [command for command in commands if command.file.name != layout.SYSTEM]
    if command := next(overriding(own, start, [changed]), None):
        raise InputError(
            f"{command} would override the new {' or '.join(parameters)}. Branch without it, and "
            "edit that command in the new folder."
        )


def _require_still_in_use(
    parent: RunFolder, before: list[Command], texts: Mapping[str, str], knobs: Mapping[str, Any]
) -> None:
    after = [command for text in texts.values() for command in commands_in(parent.path, text)]
    for name in knobs:
        use = re.compile(rf"\$\{{{name}\}}|\bv_{name}\b" + rf"|\${name}" * (len(name) == 1))
        old, new = ([c for c in own if use.search(" ".join(c.words))] for own in (before, after))
        if old and not new:
            raise InputError(
                f"{old[0]} is the only use of {name}, and the frame already has its effect. Branch "
                "without it, and add a command to the new deck."
            )


def _give_parameters(texts: dict[str, str], home: RunFolder, models: ForceField) -> None:
    before = ForceField(components=home.components)
    if additions.type_counts(before) != additions.type_counts(models):
        raise InputError(f"{home.path}: with these values the model would need other particles.")
    for name, write in (
        (layout.SYSTEM, includes.system_text),
        (layout.DYNAMICS, includes.dynamics_text),
    ):
        file = home.path / name
        old, new = write(before), write(models)
        texts[name] = branch_deck.with_new_commands(
            file, texts.get(name) or read_text(file), old, new
        )
    fresh = includes.system_text(models)
    texts[layout.SYSTEM] = branch_deck.with_fix_resume(
        home.path / layout.SYSTEM, texts[layout.SYSTEM], fresh
    )


def _own_files(home: RunFolder, deck: str, target: Path) -> dict[str, Path]:
    found = {}
    for file in files_read(home.path / layout.DECK, deck):
        if not file.is_absolute() and file.parts[0] != "..":
            found[str(file)] = home.path / file
        elif (target / file).resolve() != (home.path / file).resolve():
            raise InputError(
                f"{home.path / layout.DECK}: reads {file}, which from {target} is another place. "
                "Put the branch beside its parent."
            )
    return found


def _start(parent: RunFolder, frame: Frame, index: int) -> str:
    """Return the frame's data file in LAMMPS's own coordinates, which the deck's commands use."""
    snapshot = Trajectory(parent.path / layout.TRAJECTORY)[index]
    assert snapshot.bounds is not None
    positions, (low, high) = frame.positions + snapshot.origin, snapshot.bounds
    # A shrinking box follows its atoms a little late, and read_data would wrap those outside.
    low = np.minimum(low, positions.min(axis=0))
    high = np.maximum(high, positions.max(axis=0) + 1e-9)
    return data_file_text(replace(frame, positions=positions - low, box=high - low), low.tolist())


def _record(
    parent: RunFolder,
    target: Path,
    frame: Frame,
    index: int,
    models: ForceField,
    values: Mapping[str, Any],
    texts: Mapping[str, str],
) -> dict[str, Any]:
    records = registry.records_of(models.components)
    now = {name: knob.value for name, knob in knobs_of(texts[layout.DECK]).items()}
    for component in models.components:
        for name, value in component.model.model_dump(mode="json").items():
            now.setdefault(name, value)
            now[f"{component.name}.{name}"] = value
    changes = {name: now[name] for name in values}
    built_with = dict(parent.record["builder_knobs"])
    for name, value in changes.items():
        if (short := name.rpartition(".")[2]) in built_with:
            built_with[short] = value
    place = {
        "folder": os.path.relpath(parent.path.resolve(), target.resolve()),
        "frame": index,
        "step": frame.step,
        "time": None if np.isnan(frame.time) else frame.time,
        "changes": changes,
    }
    origin = {"example": parent.record["example"], "builder_knobs": built_with, "parent": place}
    return new_record(records, origin, texts[layout.DECK])

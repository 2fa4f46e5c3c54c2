"""What an exchange has done so far, and its atomic checkpoints. Paths are relative."""

import hashlib
import os
import shutil
from pathlib import Path
from typing import Literal

from pydantic import Field

from pyclathrin.core.errors import InputError
from pyclathrin.core.parameters import Parameters
from pyclathrin.engine.exchange.weights import Weights
from pyclathrin.io.text import read_json, read_text, replace_text
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import command_words, knobs_of, with_knobs
from pyclathrin.run_folder.deck_files import files_read

OUTPUT = Path(layout.EXCHANGE)
_FILE = Path(layout.EXCHANGE_CHECKPOINT)


class Progress(Parameters):
    format_version: Literal[1] = 1
    inputs: dict[str, str]  # file -> digest
    rounds: int = 0
    values: list[float]  # of the first parameter; tuning moves them
    replicas: list[int]  # in each state
    acceptances: list[list[float]] = []  # noqa: RUF012 (pydantic copies it); since the last tuning
    output_bytes: dict[str, int] = {}  # noqa: RUF012
    weights: Weights | None = None
    # The coordinate of umbrella windows at the start.
    origin: float | None = Field(default=None, exclude_if=lambda own: own is None)
    visits: list[list[float]] = []  # noqa: RUF012 (of each state, since the last new weights)

    def restart_file(self, replica: int) -> Path:
        return OUTPUT / f"restarts-{self.rounds}" / f"replica-{replica}.restart"


def resume(values: list[float], states: int | None = None) -> Progress:
    """Return the last checkpoint, or the start, and take back all that was written after it."""
    inputs = _digests()
    progress = Progress(inputs=inputs, values=values, replicas=list(range(states or len(values))))
    if _FILE.exists():
        progress = Progress.parse(read_json(_FILE))
    if changed := [
        name for name in inputs if inputs[name] != progress.inputs.get(name, inputs[name])
    ]:
        raise InputError(
            f"{changed[0]} has changed since the exchange started. Undo the change to resume, or "
            f"delete {OUTPUT}/ to start again."
        )
    lengths = {Path(name): length for name, length in progress.output_bytes.items() if length}
    if not lengths:  # any states are of a launch that left nothing, perhaps at other values
        for state in OUTPUT.glob("state-*"):
            shutil.rmtree(state)
    lengths |= {progress.restart_file(k): 1 for k in progress.replicas if progress.rounds}
    for file, length in lengths.items():
        if not file.exists() or file.stat().st_size < length:
            raise InputError(f"{file} is missing or shorter than at the last checkpoint.")
    for file in _outputs():
        os.truncate(file, lengths.get(file, 0))
    OUTPUT.mkdir(exist_ok=True)
    return progress


def commit(progress: Progress) -> None:
    """Make `progress` the checkpoint, once every replica has written its restart file."""
    restarts = progress.restart_file(0).parent
    for file in [*_outputs(), *restarts.iterdir()]:
        with file.open("rb") as stream:
            os.fsync(stream.fileno())
    lengths = {str(file): file.stat().st_size for file in _outputs()}
    replace_text(_FILE, progress.model_copy(update={"output_bytes": lengths}).model_dump_json())
    for older in set(OUTPUT.glob("restarts-*")) - {restarts}:
        shutil.rmtree(older)


def _outputs() -> list[Path]:
    of_states = (layout.THERMO, layout.TRAJECTORY, layout.TRIANGLES, layout.BONDS)
    patterns = ("*.csv", *(f"*/{name}" for name in of_states))
    return [file for pattern in patterns for file in OUTPUT.glob(pattern)]


def _digests() -> dict[str, str]:
    names = (layout.DECK, layout.DATA, layout.SYSTEM, layout.DYNAMICS, layout.LADDER)
    texts = {name: read_text(Path(name)) for name in names}
    device = knobs_of(texts[layout.DECK]).get("device")
    free = {"steps": 0} | ({"device": "cpu"} if device and device.value == "gpu" else {})
    texts[layout.DECK] = with_knobs(texts[layout.DECK], free)
    others = (
        file for file in files_read(Path(layout.DECK)) if str(file) not in (*names, layout.OUTPUT)
    )
    return {str(file): hashlib.sha256(file.read_bytes()).hexdigest() for file in others} | {
        name: hashlib.sha256(repr(command_words(text)).encode()).hexdigest()
        for name, text in texts.items()
    }

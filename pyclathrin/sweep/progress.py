"""What a sweep shows while it runs, and what its runs have warned of."""

import contextlib
import re
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from rich import progress
from rich.console import Console

from pyclathrin.pipeline.plan import FINISHED
from pyclathrin.sweep.config import Sweep

POLL_SECONDS = 1.0
LOGS = Path("results", "logs")
LAST_LINES = 12


@contextlib.contextmanager
def shown(sweep: Sweep) -> Iterator[IO[str]]:
    """Count the finished runs on stderr: as a bar, or in a log as a line for each tenth.

    It gives the file that takes Snakemake's own messages meanwhile.
    """
    waiting = {run.folder / FINISHED for _, run in sweep.runs}
    total, console, ended = len(waiting), Console(stderr=True), threading.Event()
    columns = (
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TextColumn("runs"),
        progress.TimeElapsedColumn(),
    )
    bar = progress.Progress(*columns, console=console, disable=not console.is_terminal)
    task = bar.add_task("", total=total)

    def count() -> None:
        tenths, is_last = -1, False
        while not is_last:
            is_last = ended.wait(POLL_SECONDS)
            waiting.difference_update([mark for mark in waiting if mark.exists()])
            bar.update(task, completed=(done := total - len(waiting)))
            if not console.is_terminal and 10 * done // total > tenths:
                tenths = 10 * done // total
                console.print(f"{done} of {total} runs have finished.", highlight=False)

    LOGS.mkdir(parents=True, exist_ok=True)
    with (
        (LOGS / f"snakemake-{sweep.folder.name}.log").open("w") as messages,
        bar if console.is_terminal else contextlib.nullcontext(),
    ):
        (counter := threading.Thread(target=count, daemon=True)).start()
        try:
            yield messages
        finally:
            ended.set()
            counter.join()


def failure_in(messages: Path) -> str:
    """Return why a sweep did not finish: the ends of its failed jobs' logs, or of `messages`."""
    text = messages.read_text(errors="replace")
    failed = map(Path, dict.fromkeys(re.findall(r"log: (\S+) \(check log", text)))
    causes = [
        f"{last.removeprefix('Error: ')} ({log})"
        for log in filter(Path.exists, failed)
        for last in log.read_text(errors="replace").strip().splitlines()[-1:]
    ]
    lines = (causes or text.splitlines())[-LAST_LINES:]
    return "\n".join([f"The sweep did not finish; {messages} has Snakemake's messages.", *lines])


def warnings_of(sweep: Sweep) -> list[str]:
    """Return the warnings in the logs of its simulations, such as that a sheet has torn."""
    logs = (LOGS / f"{run.folder.name}.log" for _, run in sweep.runs)
    texts = (log.read_text(errors="replace") for log in logs if log.exists())
    return list(dict.fromkeys(w for text in texts for w in re.findall(r"Warning: (.+)", text)))

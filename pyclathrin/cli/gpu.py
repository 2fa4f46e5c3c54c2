"""pyclathrin share-gpu."""

import os
import signal
import subprocess
from typing import Annotated

import typer

from pyclathrin.core.errors import InputError


def share_gpu(
    command: Annotated[list[str], typer.Argument(help="What starts the runs; put it after --.")],
    runs: Annotated[
        int | None, typer.Option(min=1, help="How many run at once; by default, one for each core.")
    ] = None,
) -> None:
    """Run a command whose simulations use the GPU side by side, and not in turns."""
    from pyclathrin.engine.gpu import shared_card

    with shared_card(runs or len(os.sched_getaffinity(0))) as environment:
        try:
            process = subprocess.Popen(command, env=os.environ | environment)
        except OSError as error:
            raise InputError(f"Cannot start {command[0]}: {error.strerror}.") from None
        # The runs need the card until they have reached a checkpoint. Ctrl-C reaches them itself.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: process.terminate())
        status = process.wait()
    raise typer.Exit(status if status >= 0 else 128 - status)

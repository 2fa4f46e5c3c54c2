"""Finding the GPU, and sharing it between runs."""

import contextlib
import os
import re
import socket
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path

from pyclathrin.core.errors import SimulationError
from pyclathrin.engine.launch import load_plugin, start_process

_DECK = "region all block 0 9 0 9 0 9\ncreate_box 1 all\nmass 1 1\nrun_style verlet/cuda\nrun 0\n"


def card_name() -> str:
    """Return the name of the GPU that a run would use, or raise a SimulationError that says why."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "in.lammps").write_text(_DECK)
        process = start_process(["-in", "in.lammps", "-log", "none"], Path(scratch))
        screen = process.communicate(timeout=300)[0]
    if found := re.search(r"^pyclathrin GPU: (.*)", screen, re.MULTILINE):
        return found[1]
    cause = re.search(r"verlet/cuda: (.*?)\. To run on the processor", screen)
    raise SimulationError(cause[1] if cause else "LAMMPS does not have our styles")


@contextlib.contextmanager
def shared_card(runs: int) -> Iterator[dict[str, str]]:
    """Launch the kernels of other processes, about `runs` at once. Yield their environment."""
    os.environ.setdefault("CUDA_DEVICE_MAX_CONNECTIONS", "32")  # or only 8 streams run at once
    serve = load_plugin().pyclathrin_serve_gpu

    def accept(listener: socket.socket) -> None:
        with contextlib.suppress(OSError):  # once it is shut
            while True:
                connection = listener.accept()[0].detach()
                threading.Thread(target=serve, args=(connection, runs), daemon=True).start()

    # Only this user can enter the folder.
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(path := str(Path(folder, "gpu")))
        listener.listen()
        threading.Thread(target=accept, args=(listener,), daemon=True).start()
        try:
            yield {"PYCLATHRIN_GPU_SOCKET": path}
        finally:
            listener.shutdown(socket.SHUT_RDWR)

"""What a run folder's deck does beyond the usual dynamics, which `System.write` would give."""

import re

from pyclathrin.core.force_field import ForceField
from pyclathrin.core.interactions import same_words
from pyclathrin.run_folder import layout
from pyclathrin.run_folder.deck import knobs_of
from pyclathrin.run_folder.deck_commands import commands_in, deck_commands
from pyclathrin.run_folder.folder import RunFolder
from pyclathrin.run_folder.includes import dynamics_text

_NO_PHYSICS = re.compile(
    r"thermo|(un)?compute|(un)?dump|write_|print|log|include|if$|run$|variable"
)


def own_protocol(folder: RunFolder, models: ForceField) -> list[str]:
    """Return the commands and knobs by which the folder's physics differs from that of `models`."""
    usual = dynamics_text(models)
    known = [command.words for command in commands_in(folder.path, usual)]
    found = [
        f"{name} = {value}"
        for name, knob in knobs_of(usual).items()
        if (value := folder.knobs.get(name, knob.value)) != knob.value
    ]
    for command in deck_commands(folder.path):
        words = command.words
        is_usual = any(same_words(words, other) for other in known)
        if is_usual or command.file.name in (layout.SYSTEM, layout.OUTPUT):
            continue
        is_read_by_a_fix = words[0] == "variable" and f"v_{''.join(words[1:2])}" in usual.split()
        if is_read_by_a_fix or not _NO_PHYSICS.match(words[0]):
            found.append(f"`{' '.join(words[:4])}`")
    return found

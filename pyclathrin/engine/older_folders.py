"""Run folders of the first release have no fix resume, so some of their decks cannot go on."""

from pyclathrin.core.errors import InputError
from pyclathrin.run_folder.deck_commands import deck_commands
from pyclathrin.run_folder.folder import RunFolder

_ACT_AGAIN = ("create_atoms", "create_bonds", "displace_atoms", "replicate")


def require_safe_to_resume(folder: RunFolder) -> None:
    """Raise an InputError if another launch would repeat a set-up command or empty a file."""
    deck = deck_commands(folder.path) if folder.started and folder.record["components"] else []
    if any(command.words[3:4] == ["resume"] for command in deck):
        return
    appending = {c.words[1] for c in deck if c.words[0] == "dump_modify" and "append" in c.words}
    for command in (command for command in deck if not command.conditional):
        name, *rest = command.words
        dumps_anew = name == "dump" and rest[0] not in appending and "*" not in "".join(rest[4:5])
        if name in _ACT_AGAIN or (name == "change_box" and {"scale", "delta"} & set(rest)):
            cause = "would act a second time"
        elif dumps_anew or (name == "fix" and {"file", "colvars"} & set(rest[2:])):
            cause = "would empty its file"
        else:
            continue
        raise InputError(
            f"{command} {cause}, since this folder is older than fix resume. Go on in a new one "
            "with `pyclathrin branch`."
        )

"""Sweeps that change which particles of a meshless membrane are inclusions."""

import numpy as np

from support.lammps import run_deck, set_up

TYPES = "types membrane_lipid membrane_inclusion"


def types_by_sweep(system, lines, sweeps, folder, **options):
    """Nothing moves, so only the types change."""
    dump = "dump types all custom 1 types.dump id type\ndump_modify types sort id\n"
    run_deck(f"{set_up(system, folder)}{lines}\n{dump}run {sweeps}\n", folder, **options)
    rows = [line.split() for line in (folder / "types.dump").read_text().splitlines()]
    types = [int(row[1]) - 1 for row in rows if len(row) == 2 and row[0].isdigit()]
    return np.reshape(types, (sweeps + 1, len(system)))[1:]

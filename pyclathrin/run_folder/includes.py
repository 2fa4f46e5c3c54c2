"""The text of the three files that every deck includes."""

from pyclathrin.core.configuration import Configuration
from pyclathrin.core.force_field import ForceField
from pyclathrin.run_folder import commands, spare
from pyclathrin.run_folder.layout import (
    BONDS,
    CHECKPOINT,
    DATA,
    DECK,
    DYNAMICS,
    OUTPUT,
    STOP,
    SYSTEM,
    THERMO,
    TOPOLOGY,
    TRAJECTORY,
    TRIANGLES,
)

QUATERNION_COMPUTE = "compute quaternion all property/atom quatw quati quatj quatk"
DUMP_COLUMNS = "id type mol x y z ix iy iz c_quaternion[*] vx vy vz angmomx angmomy angmomz"
DUMP_OPTIONS = (
    "append yes buffer no sort id format float %.8g &\n"
    "    colname 10 quatw colname 11 quati colname 12 quatj colname 13 quatk"
)

ANGLE_COMPUTE = "compute angles all property/local atype aatom1 aatom2 aatom3"
ANGLE_COLUMNS = "index c_angles[*]"
ANGLE_OPTIONS = (
    "append yes buffer no format float %.0f &\n"
    "    colname 1 id colname 2 type colname 3 atom1 colname 4 atom2 colname 5 atom3"
)

BOND_COMPUTE = "compute bonds all property/local btype batom1 batom2"
BOND_COLUMNS = "index c_bonds[*]"
BOND_OPTIONS = (
    "append yes buffer no format float %.0f &\n"
    "    colname 1 id colname 2 type colname 3 atom1 colname 4 atom2"
)

_TRIANGLES_TEXT = f"""
{ANGLE_COMPUTE}
dump triangles all local ${{dump_every}} {TRIANGLES} {ANGLE_COLUMNS}
dump_modify triangles {ANGLE_OPTIONS}
"""
_BONDS_TEXT = f"""
{BOND_COMPUTE}
dump bonds all local ${{dump_every}} {BONDS} {BOND_COLUMNS}
dump_modify bonds {BOND_OPTIONS}
"""


def system_text(system: ForceField) -> str:
    """Return system.lammps, which reads the particles and gives them their interactions."""
    observables = commands.observables(system)
    lines = [
        "# The particles and their interactions; from the checkpoint, if there is one.",
        *commands.BEFORE_DATA,
        f"variable checkpoint index {CHECKPOINT}",
        "variable resumed equal is_file(${checkpoint})",
        *spare.KNOBS,
        'if "${resumed}" then "read_checkpoint ${checkpoint}" &',
        f'    else "read_data {DATA} {spare.READ_DATA_KEYWORDS}"',
        "fix resume all resume ${checkpoint} # so that no command of the deck acts twice",
        "",
        *commands.interactions(system),
        *spare.style_lines(system),
        "",
        "# ${observables} lists these for thermo_style.",
        *observables.commands,
        *spare.energy_lines(observables),
    ]
    return "\n".join(lines) + "\n"


def dynamics_text(force_field: ForceField) -> str:
    """Return dynamics.lammps, which has the time step and the fixes."""
    return "\n".join(["# The usual dynamics.", *commands.dynamics(force_field), ""])


def output_text(system: Configuration) -> str:
    """Return output.lammps, which writes the thermo log, the trajectory and the checkpoints."""
    has_mesh = len(system.triangles) > 0
    outputs = [TRAJECTORY, THERMO, TOPOLOGY]
    outputs += [TRIANGLES] * has_mesh + [BONDS] * system.changes_topology
    dumped = " angles triangles" * has_mesh + " bonds bonds" * system.changes_topology
    return f"""\
# Thermo log, trajectory and checkpoints. Include this after thermo_style, before `run`.
variable thermo_every index 100
variable dump_every index 1000
variable checkpoint_seconds index 60

thermo ${{thermo_every}}
thermo_modify norm no flush yes format float %.10g
log {THERMO} append

{QUATERNION_COMPUTE}
dump trajectory all custom ${{dump_every}} {TRAJECTORY} &
    {DUMP_COLUMNS}
dump_modify trajectory {DUMP_OPTIONS}
{_TRIANGLES_TEXT * has_mesh}{_BONDS_TEXT * system.changes_topology}
fix checkpoint all checkpoint ${{thermo_every}} {CHECKPOINT} seconds ${{checkpoint_seconds}} &
    {" ".join(f"output {name}" for name in outputs)} stop {STOP} &
    input {DECK} input {DATA} input {SYSTEM} input {DYNAMICS} input {OUTPUT} &
    free steps free checkpoint_seconds free device
fix topology all topology trajectory {TOPOLOGY} types {len(system.type_labels)}{dumped}
"""

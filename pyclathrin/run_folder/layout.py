"""The names of a run folder's files, and the version of its format."""

FORMAT_VERSION = 1
FORMAT_WITH_DEFINITIONS = 2  # only for models from outside, so that older releases open the rest

METADATA = "run.json"
DECK = "in.lammps"
DATA = "system.data"
SYSTEM = "system.lammps"
DYNAMICS = "dynamics.lammps"
OUTPUT = "output.lammps"
TRAJECTORY = "trajectory.lammpstrj"
TRIANGLES = "triangles.dump"  # of each frame, for a mesh
BONDS = "bonds.dump"  # of each frame, where they change
TOPOLOGY = "topology.txt"  # the bonds, angles and types that the deck has left in each frame
THERMO = "thermo.log"
CHECKPOINT = "checkpoint.restart"
STOP = "stop"
LADDER = "ladder.json"  # makes the folder a replica exchange
EXCHANGE = "exchange"  # the folder of its output
EXCHANGE_CHECKPOINT = f"{EXCHANGE}/checkpoint.json"

FREE_KNOBS = ("steps", "checkpoint_seconds", "device")  # may change once a checkpoint exists

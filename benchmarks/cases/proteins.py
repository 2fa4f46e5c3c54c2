"""A lab's own proteins beside the built-in triskelia, at equal numbers of beads in a volume."""

from collections.abc import Iterator

from benchmarks.ours import UNIT, ns_per_particle_step
from benchmarks.timing import Result, compared
from pyclathrin.core.resources import workflow_folder
from pyclathrin.models import patchy, proteins

BEADS, BOX, PARTICLE_STEPS = 3900, 60.0, 6_000_000


def run() -> Iterator[Result]:
    flexible, rigid = (
        ns_per_particle_step(patchy.gas(300, BOX, leg_stiffness=legs), PARTICLE_STEPS // BEADS)
        for legs in (800, "rigid")
    )
    capsomer = proteins.from_file(workflow_folder() / "inputs" / "protein" / "capsomer.yaml")
    rod = proteins.rod(tips=5, stiffness=800)
    cases = [(proteins.triskelion(), 300), (proteins.rod(tips=5, name="rigid"), 390)]
    for unit, n in cases + [(own, n) for own in (capsomer, rod) for n in (100, 1000, 10_000)]:
        beads = n * len(unit.beads)
        system = proteins.gas(unit, n, BOX * (beads / BEADS) ** (1 / 3))
        ours = ns_per_particle_step(system, max(PARTICLE_STEPS // beads, 100))
        # A single bead needs no fix rigid.
        is_body = unit.rigid and len(unit.beads) > 1
        peer, theirs = ("rigid triskelia", rigid) if is_body else ("flexible triskelia", flexible)
        yield compared(peer, ours, theirs, UNIT, protein=unit.name, molecules=n)

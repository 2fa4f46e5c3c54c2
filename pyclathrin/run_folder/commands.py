"""The LAMMPS commands that give a system its styles, dynamics and observables."""

from pyclathrin.core.force_field import ForceField
from pyclathrin.core.model import Observables, sharing_observables
from pyclathrin.run_folder.styles import styles_of

DEFAULT_DAMPING_TIME = 1.0

BEFORE_DATA = [
    "units lj",
    "atom_style hybrid molecular ellipsoid",
    "special_bonds lj 1 1 1 coul 1 1 1",
]


def interactions(system: ForceField) -> list[str]:
    """Return what follows read_data or read_restart: labels, groups, styles and coefficients."""
    lines = [
        f"labelmap {kind} "
        + " ".join(f"{number} {label}" for number, label in enumerate(labels, 1))
        for kind, labels in (
            ("atom", system.type_labels),
            ("bond", system.bond_labels),
            ("angle", system.angle_labels),
        )
        if labels
    ]
    for component in system.components:
        types = system.types_of(component.name)
        lines.append(f"group {component.name} type {types.start + 1}:{types.stop}")
    lines += [line for styles in styles_of(system) for line in styles.commands()]
    skin = max(component.model.neighbour_skin for component in system.components)
    lines += ["", f"neighbor {skin} bin", "neigh_modify every 1 delay 0 check yes"]
    if size := min(component.model.bin_size() for component in system.components):
        lines.append(f"neigh_modify binsize {size}")
    # Sorting would also mix the components, which are fastest each in one block.
    if not all(component.model.sort_particles for component in system.components):
        lines.append("atom_modify sort 0 0.0")
    if reach := max(component.model.ghost_cutoff() for component in system.components):
        lines.append(f"comm_modify cutoff {reach}")
    parts = system.components
    if (wider := max(a.model.parallel_ghost_cutoff(b) for a in parts for b in parts)) > reach:
        lines.append(f'if "$(extract_setting(world_size)) > 1" then "comm_modify cutoff {wider}"')
    return lines


def coefficient_commands(system: ForceField) -> list[str]:
    """Return the commands that give a running simulation the parameters of `system`."""
    return [line for styles in styles_of(system) for line in styles.coefficient_commands()]


def dynamics(system: ForceField, thermostat: bool = True) -> list[str]:
    """Return the time step and the fixes. They read the variables seed, damp and timestep."""
    timestep = min(component.model.timestep for component in system.components)
    lines = [
        f"variable damp index {DEFAULT_DAMPING_TIME}",
        f"variable timestep index {timestep}",
        "timestep ${timestep}",
    ]
    parts = system.components
    blocks = [
        own.model.dynamics(own.name, thermostat, [other for other in parts if other != own])
        for own in parts
    ]
    # LAMMPS wants rigid bodies before any fix that changes the box.
    blocks.sort(key=lambda block: not any(" rigid/small " in line for line in block))
    return lines + [line for block in blocks for line in block]


def observables(system: ForceField) -> Observables:
    """Return the computes of all models, followed by an equal-style variable for each quantity."""
    thermometer = "compute temperature all temp/oriented frozen v_frozen_rotations"
    found = Observables([thermometer], {}, {"temperature": "c_temperature"})
    for group in sharing_observables(system.components):
        found += group[0].model.observables(group)
    found.commands.append(f"variable frozen_rotations equal {'+'.join(found.frozen) or 0}")
    for styles in styles_of(system):
        found += styles.observables()
    quantities = found.energies | found.others
    found.commands.extend(
        f"variable {name} equal {formula}" for name, formula in quantities.items()
    )
    found.commands.append(f'variable observables string "{" ".join(f"v_{q}" for q in quantities)}"')
    return found

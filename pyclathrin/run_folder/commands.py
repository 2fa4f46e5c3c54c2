"""The LAMMPS commands that give a system its styles, dynamics and observables."""

from itertools import combinations_with_replacement

from pyclathrin.core.force_field import ForceField
from pyclathrin.core.model import Coefficients, Observables

DEFAULT_DAMPING_TIME = 1.0
EXCLUDED_VOLUME = "lj/cut"
# The global cutoff of each stock style, which every pair overrides. Their energies end at zero.
STYLE_SETTINGS = {EXCLUDED_VOLUME: " 1.0", "morse": " 1.0"}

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
    for kind, entries in _all_coefficients(system).items():
        lines += _style_commands(kind, entries)
        if any(entry.style in STYLE_SETTINGS for entry in entries):
            lines.append("pair_modify shift yes")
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
    lines = (line for item in _all_coefficients(system).items() for line in _style_commands(*item))
    return [line for line in lines if "_coeff " in line]


def dynamics(system: ForceField, thermostat: bool = True) -> list[str]:
    """Return the time step and the fixes. They read the variables seed, damp and timestep."""
    timestep = min(component.model.timestep for component in system.components)
    lines = [
        f"variable damp index {DEFAULT_DAMPING_TIME}",
        f"variable timestep index {timestep}",
        "timestep ${timestep}",
    ]
    for own in system.components:
        others = [other for other in system.components if other != own]
        lines += own.model.dynamics(own.name, thermostat, others)
    return lines


def observables(system: ForceField) -> Observables:
    """Return the computes of all models, followed by an equal-style variable for each quantity."""
    found = Observables(
        ["compute temperature all temp/asphere"], {}, {"temperature": "c_temperature"}
    )
    for model, components in system.models.items():
        own = model.observables(components)
        found.commands.extend(own.commands)
        found.energies.update(own.energies)
        found.others.update(own.others)
        found.frozen.extend(own.frozen)
    # A thermostat does not conserve momentum, so the centre of mass counts too.
    found.commands.append(f"compute_modify temperature extra/dof $({'+'.join(found.frozen) or 0})")
    styles: dict[str, dict[str, None]] = {}
    for pair in _pair_coefficients(system):
        if pair.energy:
            styles.setdefault(pair.energy, {})[pair.style] = None
    for name, own_styles in styles.items():
        computes = [f"{name}{number + 1 if number else ''}" for number in range(len(own_styles))]
        found.commands.extend(map("compute {} all pair {}".format, computes, own_styles))
        found.energies[name] = "+".join(f"c_{compute}" for compute in computes)
    quantities = found.energies | found.others
    found.commands.extend(
        f"variable {name} equal {formula}" for name, formula in quantities.items()
    )
    found.commands.append(f'variable observables string "{" ".join(f"v_{q}" for q in quantities)}"')
    return found


def _all_coefficients(system: ForceField) -> dict[str, list[Coefficients]]:
    parts = system.components
    return {
        "pair": _pair_coefficients(system),
        "bond": [bond for c in parts for bond in c.model.bond_coefficients(c.name)],
        "angle": [angle for c in parts for angle in c.model.angle_coefficients(c.name)],
    }


def _pair_coefficients(system: ForceField) -> list[Coefficients]:
    found = []
    for a, b in combinations_with_replacement(system.components, 2):
        found += a.model.pair_coefficients(a.name, b) or b.model.pair_coefficients(b.name, a)
    named = {frozenset(pair.types) for pair in found}
    for i, j in combinations_with_replacement(system.particle_types, 2):
        if frozenset((i.label, j.label)) not in named:
            sigma = (i.diameter + j.diameter) / 2
            wca = f"1.0 {sigma!r} {2 ** (1 / 6) * sigma!r}"
            found.append(Coefficients((i.label, j.label), EXCLUDED_VOLUME, wca, "excluded_volume"))
    return found


def _style_commands(kind: str, coefficients: list[Coefficients]) -> list[str]:
    styles = list(dict.fromkeys(entry.style for entry in coefficients))
    if not styles:
        return []
    hybrid = len(styles) > 1
    settings = " ".join(style + STYLE_SETTINGS.get(style, "") for style in styles)
    lines = ["", f"{kind}_style {'hybrid ' if hybrid else ''}{settings}"]
    for types, style, arguments, _ in (entry for entry in coefficients if entry.arguments):
        lines.append(" ".join([f"{kind}_coeff", *types, *([style] if hybrid else []), arguments]))
    return lines

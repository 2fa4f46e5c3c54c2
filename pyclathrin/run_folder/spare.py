"""The lines of system.lammps that make room for a deck's own atoms, bonds and angles."""

from pyclathrin.core.additions import type_counts
from pyclathrin.core.force_field import ForceField
from pyclathrin.core.model import Observables
from pyclathrin.run_folder.layout import SYSTEM

_KINDS = ("pair", "bond", "angle")
_HAS = {kind: f"is_defined(variable,spare_{kind}_style)" for kind in _KINDS}

KNOBS = [
    "",
    "# Room for a deck's own additions. It may define these first, and also spare_pair_style,",
    "# spare_bond_style and spare_angle_style, each of which brings one spare type.",
    f"variable spare_types index $({_HAS['pair']})",
    f"variable spare_bond_types index $({_HAS['bond']})",
    f"variable spare_angle_types index $({_HAS['angle']})",
    "variable spare_bonds_per_atom index $(4*(v_spare_bond_types>0))",
    "variable spare_angles_per_atom index $(6*(v_spare_angle_types>0))",
    "check_templates",
    "",
]

# A molecule template counts neighbours up to three bonds away, whatever special_bonds says.
READ_DATA_KEYWORDS = """\
extra/atom/types ${spare_types} &
    extra/bond/types ${spare_bond_types} extra/bond/per/atom ${spare_bonds_per_atom} &
    extra/angle/types ${spare_angle_types} extra/angle/per/atom ${spare_angles_per_atom} &
    extra/special/per/atom $(8*v_spare_bonds_per_atom)"""


def style_lines(force_field: ForceField) -> list[str]:
    """Return what follows the models' styles: the first spare types, and the deck's styles."""
    names = ("first_spare_type", "first_spare_bond_type", "first_spare_angle_type")
    return [
        "",
        *(
            f"variable {name} equal {count + 1}"
            for name, count in zip(names, type_counts(force_field), strict=True)
        ),
        # Unused, but a restart or data file would else hold masses that were never set.
        'if "${spare_types} > 0" then "mass ${first_spare_type}* 1.0"',
        *(
            f'if "$({_HAS[kind]})" then "add_style {kind} {SYSTEM} ${{spare_{kind}_style}}"'
            for kind in _KINDS
        ),
    ]


def energy_lines(found: Observables) -> list[str]:
    """Return what follows the observables, so that each energy keeps its meaning."""
    lines = []
    for kind in ("bond", "angle"):
        # The energy of all bonds or angles is then no longer that of the model's only style.
        whole = f"{kind}_energy"
        if f"compute {whole} all pe {kind}" in found.commands:
            commands = [f"uncompute {whole}", f"compute {whole} all {kind}"]
            commands += [
                f"variable {name} equal {formula.replace(f'c_{whole}', f'c_{whole}[1]')}"
                for name, formula in found.energies.items()
                if f"c_{whole}" in formula
            ]
            lines.append(_if(_HAS[kind], commands))
    rest = "".join(["c_thermo_pe", *(f"-v_{name}" for name in found.energies)])
    names = " ".join(f"v_{name}" for name in found.energies | found.others)
    commands = [
        f"variable spare_energy equal {rest}",
        f"variable observables string '{names} v_spare_energy'",
    ]
    return [*lines, _if("+".join(_HAS.values()), commands)]


def _if(formula: str, commands: list[str]) -> str:
    return " &\n    ".join([f'if "$({formula})" then', *(f'"{line}"' for line in commands)])

"""Small binding sites, a way to measure them, and their geometry in plain numpy."""

import numpy as np
from scipy.spatial.transform import Rotation

from pyclathrin.models import subunit
from pyclathrin.run_folder.rates import read_rates
from support.lammps import run_deck

D = 0.37  # of the speck
SMOLUCHOWSKI = 4 * np.pi * D * 602.214076


def speck(energy=-1e-9, width=2.0, **changes):
    """A subunit far smaller than its one zone: a point in a round well, with nothing in its way."""
    size = 0.002
    values = {
        "shape": {"half_length": size, "radius": size, "exponent": 2},
        "zones": [{"point": (0, 0, size), "energy": energy, "width": width}],
        "lattice": [{"position": (0, 0, -2 * size)}],
        "radii": {"arrival": 5, "unbinding": 4, "launch": 10, "far": 40},
        "diffusion": (D, D, 0.5, 0.5),
    }
    return subunit.Site.parse(values | changes)


def measure(site, folder, *commands, before="", **options):
    """Return the rates after these commands, each given from its measurement on."""
    if not (folder / "run.json").exists():
        subunit.system(site).write(folder)
    run_deck(deck(*commands, before=before), folder, **options)
    return read_rates(folder).set_index(["label", "quantity"]).sort_index()


def deck(*commands, before=""):
    lines = [f"subunit/measure all {c}{'' if 'seed' in c else ' seed 5'}" for c in commands]
    return "\n".join(["include system.lammps", "include dynamics.lammps", before, *lines, ""])


def row(rates, quantity, label=""):
    return rates.loc[[(label, quantity)]].iloc[0]


def assert_near(found, expected, precision, slack=0.0):
    """The estimate is at least this precise, and within 3.5 errors and `slack` of `expected`."""
    assert found.error <= precision * abs(expected)
    assert abs(found.value - expected) <= 3.5 * found.error + slack * abs(expected)


def assert_agree(a, b, precision):
    error = np.hypot(a.error, b.error)
    assert error <= precision * abs(a.value)
    assert abs(a.value - b.value) <= 3.5 * error


def poses_of(record, site):
    """Return the positions, in the frame of the docked subunit, and the rotations."""
    turns = Rotation.from_quat(record[["quatw", "quati", "quatj", "quatk"]], scalar_first=True)
    return record[["x", "y", "z"]].to_numpy() + site.lattice[0].position, turns


def deepest_gauge(site, position, turn):
    """Brute force: below 1 if any of 4,000 points of the surface is inside a lattice subunit."""
    a, b, n = site.shape.half_length, site.shape.radius, site.shape.exponent
    points = position + site.shape.grid(64).reshape(-1, 3) @ turn.as_matrix().T
    least = np.inf
    for body in site.lattice:
        if np.linalg.norm(position - body.position) < 2 * np.hypot(a, b):
            offsets, axis = points - body.position, body.axis / np.linalg.norm(body.axis)
            z = offsets @ axis
            rho = np.sqrt(np.maximum((offsets**2).sum(axis=1) - z**2, 0))
            least = min(least, ((rho / b) ** n + np.abs(z / a) ** n).min() ** (1 / n))
    return least


def zone_energy(site, positions, turns):
    total = 0
    for zone in site.zones:
        r = np.linalg.norm(
            positions + turns.apply(zone.point) - (zone.target or zone.point), axis=1
        )
        if zone.potential == "harmonic":
            stiffness = -2 * zone.energy / zone.width**2
            total = total + np.where(r < zone.width, zone.energy + stiffness * r**2 / 2, 0)
        else:
            s = 1 / (1 + r / (2 ** (1 / 6) * zone.width))
            total = total - zone.energy * (s**12 - 2 * s**6)
    return total

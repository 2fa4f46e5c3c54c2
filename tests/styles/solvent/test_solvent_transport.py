"""Viscosity and diffusion in fix srd/coupled.

The precise versions take a quarter of an hour, and print the figures of the manual:
pytest -m validation -s tests/styles/solvent/test_solvent_transport.py
"""

import numpy as np
import pytest
from support import plain_srd
from support.solvent import box, fix, long, mean_and_error, thermo

DENSITY = 5
HASIMOTO = 2.837297  # periodic images slow a particle by this times kT / (6 pi eta L)


def viscosity(amplitudes, height, force):
    """Return the viscosity and its error from the steady amplitude, n f / (eta k^2)."""
    per_viscosity = DENSITY * force * (height / (2 * np.pi)) ** 2
    settled = height**2 * 4  # collisions; eight times the flow's relaxation time
    amplitude, error = mean_and_error(amplitudes[settled:])
    return per_viscosity / amplitude, per_viscosity * error / amplitude**2


def our_viscosity(lengths, force, collisions):
    rows = thermo(box(lengths) + fix(f"force/sine {force}") + f"run {collisions}")
    return viscosity(rows["flow"], lengths[2], force)


@pytest.mark.parametrize(
    ("lengths", "force", "collisions", "precision"),
    [((8, 8, 8), 0.3, 4000, 0.008), pytest.param((12, 12, 32), 0.01, 60_000, 0.005, marks=long)],
)
def test_the_viscosity_is_that_of_plain_numpy(lengths, force, collisions, precision):
    plain = viscosity(plain_srd.sine_flow(lengths, force, collisions, seed=1), lengths[2], force)
    ours = our_viscosity(lengths, force, 5 * collisions)
    print("viscosity {:.4f} ± {:.4f}, numpy {:.4f} ± {:.4f}".format(*ours, *plain))
    error = np.hypot(ours[1], plain[1])
    assert error < precision * plain[0]
    assert abs(ours[0] - plain[0]) < min(4 * error, 0.03 * plain[0])


def diffusion(side, solutes, mass, collisions, folder):
    """Return D and its error from the growth of the squared displacement between two lags.

    Solutes replace their own mass of solvent. Both lags are well beyond the time in which momentum
    diffuses across the box.
    """
    lag = max(100, round(1.5 * side**2))  # in collisions; at least three such times
    deck = box(side, solutes, mass) + f"dump path all custom {lag} path.dump id xu yu zu"
    density = DENSITY - solutes * mass / side**3
    thermo(deck + fix(f"density {density}", every=0) + f"run {collisions}", folder)
    lines = (folder / "path.dump").read_text().splitlines()
    frames = np.array(lines).reshape(-1, solutes + 9)[:, 9:]
    path = np.loadtxt(frames.ravel())[:, 1:].reshape(len(frames), solutes, 3)
    one, two = (((path[k:] - path[:-k]) ** 2).sum(axis=2).mean(axis=1) for k in (1, 2))
    return mean_and_error((two - (one[1:] + one[:-1]) / 2) / (6 * 0.1 * lag))


@long
def test_diffusion_depends_on_the_box_as_hydrodynamics_says(tmp_path):
    sides = np.array([4, 6, 8, 12, 16])
    runs = [diffusion(side, side**3 // 32, 5, 10**9 // side**3, tmp_path) for side in sides]
    values, errors = np.array(runs).T
    (slope, bulk), covariance = np.polyfit(1 / sides, values, 1, w=1 / errors, cov="unscaled")
    eta, _ = our_viscosity((12, 12, 32), 0.01, 100_000)
    theory = -HASIMOTO / (6 * np.pi * eta)
    for side, value, error in zip(sides, values, errors, strict=True):
        print(f"L = {side}: D = {value:.5f} ± {error:.5f}")
    print(f"D = {bulk:.5f} {slope:+.4f} (± {covariance[0, 0] ** 0.5:.4f}) / L; theory {theory:.4f}")
    assert slope == pytest.approx(theory, rel=0.1)

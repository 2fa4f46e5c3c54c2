"""Table II: the parameters, and the diffusion that they give free triskelia."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.spatial.transform import Rotation

from analysis.giani2017.plan import ADAPTORS, CLATHRIN, K_KAPPA, Giani2017
from pyclathrin import Simulation
from pyclathrin.measure.statistics import Estimate, mean_of_values
from pyclathrin.models import segmented
from pyclathrin.models.segmented import units
from pyclathrin.models.triangulated import kinds
from pyclathrin.pipeline.caveats import checks
from pyclathrin.pipeline.claims import Claim, close_to
from pyclathrin.pipeline.result import Result, table_figure

TOLERANCE = 0.05
PERSISTENCE_NM = 0.6
MODEL = segmented.Proteins()
ROWS = (
    ("Segment σ", units.SIGMA_NM, "nm"),
    ("Pucker", MODEL.pucker, "degrees"),
    ("Attraction ε", MODEL.eps, "kT"),
    ("Translation", MODEL.translation, "σ²/s"),
    ("Rotation", MODEL.rotation, "1/s"),
    ("Reservoirs [C], [A]", (CLATHRIN, ADAPTORS), "1/σ³"),
    ("Linkers L01, L12", (MODEL.l01, MODEL.l12), "σ"),
    ("Linkers k01, k12", (MODEL.k01, MODEL.k12), "kT/σ²"),
    ("Beads' diffusion", MODEL.bead_diffusion, "σ²/s"),
    ("Bending k_κ", K_KAPPA, "kT"),
    ("Tethers k_m", kinds.FENE_STIFFNESS, "kT/σ²"),
    ("Tethers r0, L_m", (kinds.FENE_LENGTH, kinds.FENE_RANGE), "σ"),
    ("Nodes' diameter", kinds.WCA_DIAMETER, "σ"),
    ("Nodes' repulsion", kinds.WCA_STRENGTH, "kT"),
    ("Nodes' diffusion", MODEL.node_diffusion, "σ²/s"),
    ("Clicks ε_CA, ε_Am", (MODEL.eps_ca, MODEL.eps_am), "kT"),
    ("Clicks ρ_CA, ρ_Am", (MODEL.rho_ca, MODEL.rho_am), "σ"),
    ("Wall ε_m", MODEL.eps_m, "kT/σ⁴"),
    ("Wall x_F, x_G", (MODEL.x_f, MODEL.x_g), "σ"),
)


def make(plan: Giani2017) -> Result:
    table = pd.DataFrame(
        [
            (name, ", ".join(f"{v:g}" for v in np.atleast_1d(value)), unit)
            for name, value, unit in ROWS
        ],
        columns=["parameter", "value", "unit"],
    )
    springs = [
        close_to(
            f"Eq. 16 gives about {name}",
            Estimate(1.5 / (length * units.from_nm(PERSISTENCE_NM)), 0),
            k,
            0.1 * k,
            "kT/σ²",
        )
        for name, length, k in (("k01", MODEL.l01, MODEL.k01), ("k12", MODEL.l12, MODEL.k12))
    ]
    molar = Estimate(1e9 * units.to_molar(CLATHRIN), 0)
    return Result(
        table_figure("Parameters", table),
        checks(
            [
                *_diffusion(plan.transport_samples),
                *springs,
                close_to("0.001 per σ³ in nM", molar, 340, 5, "nM"),
            ]
        ),
        "The paper's values, which are our defaults. Diffusion is measured on "
        f"{plan.transport_samples} free triskelia over 20 steps of 10⁻⁸ s.",
        table,
    )


def _diffusion(count: int) -> Iterator[Claim]:
    start = segmented.bulk(count, 0, 50, eps=0)
    with Simulation(start) as simulation:
        simulation.run(1)
        end = simulation.system()
    before, after = (Rotation.from_quat(s.quaternions, scalar_first=True) for s in (start, end))
    centre = [0, 0, -MODEL.centre_depth]
    shifts = end.unwrapped + after.apply(centre) - start.unwrapped - before.apply(centre)
    in_cm = 1e-7 * units.to_nm(np.asarray(before.inv().apply(shifts)))
    for motion, steps, quoted, unit in (
        ("Translation along", in_cm, (1.29e-7, 1.29e-7, 1.07e-7), "cm²/s"),
        ("Rotation about", (before.inv() * after).as_rotvec(), (1.64e4, 1.64e4, 1.02e4), "1/s"),
    ):
        for axis, values, expected in zip(
            "xyz", steps.T**2 / (2 * MODEL.timestep), quoted, strict=True
        ):
            found = mean_of_values(values)
            yield close_to(
                f"{motion} the body's {axis} axis", found, expected, TOLERANCE * expected, unit
            )

"""The bending rigidity of each kind of mesh, from its undulations."""

import pandas as pd

from analysis import sheets
from analysis.extensions.plan import MODULI, TENSE_MODULUS, TENSION, Extensions
from analysis.tables import cells
from pyclathrin.models.triangulated.kinds import KINDS
from pyclathrin.pipeline.result import Result
from pyclathrin.view import style


def make(plan: Extensions) -> Result:
    figure = style.new_figure(8.5, 3.8)
    waves, calibration = figure.subplots(1, 2)
    spectra = {
        (kind, modulus, 0.0): sheets.Spectrum.of(plan.sheet_run(kind, modulus))
        for kind, moduli in MODULI.items()
        for modulus in moduli
    }
    spectra["helfrich", TENSE_MODULUS, TENSION] = sheets.Spectrum.of(plan.tense_run())
    table = pd.DataFrame(
        [(*key, *found.rigidity, *found.tension) for key, found in spectra.items()],
        columns=[
            "bending",
            "modulus",
            "set_tension",
            "rigidity",
            "error",
            "tension",
            "tension_error",
        ],
    )
    colours = iter(style.PALETTE)
    for (kind, modulus, tension), found in spectra.items():
        if kind == "helfrich":
            label = f"κ = {modulus:g}, tension {tension:g}"
            found.draw(waves, next(colours), label)
    virial = cells("virial_tension", sheets.mean_of(plan.tense_run(), "measured_tension"))
    table.loc[table["set_tension"] == TENSION, list(virial)] = list(virial.values())
    waves.set_title("(a) Helfrich")
    waves.legend()

    for (kind, own), colour in zip(
        table.query("set_tension == 0").groupby("bending"), style.PALETTE, strict=False
    ):
        moduli, rigidities, errors = own[["modulus", "rigidity", "error"]].to_numpy().T
        calibration.errorbar(moduli, rigidities, errors, fmt="o", color=colour, label=kind)
        calibration.plot(moduli, KINDS[kind].slope * moduli + KINDS[kind].offset, color=colour)
    calibration.set(
        title="(b)", xlabel="bending modulus ($k_BT$)", ylabel="κ ($k_BT$)", xlim=0, ylim=0
    )
    calibration.legend()
    return Result(
        figure,
        [],
        f"Ours, and in no paper. Periodic sheets of {plan.vertices} vertices ({plan.nodes} for "
        f"laplacian) under the barostat for {plan.sheet_steps} steps, fitted down to wavelengths "
        "of nine edges, allowing for the lattice. The lines in (b) are what `bending_rigidity` "
        "uses: calibrated, but for Helfrich.",
        table,
    )

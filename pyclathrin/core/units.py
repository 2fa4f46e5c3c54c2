"""What a system's reduced units are in the laboratory."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from pyclathrin.core.errors import InputError

BOLTZMANN = 1.380649e-2  # pN nm / K
TEMPERATURE = 298.0  # K
WATER = 1e-9  # its viscosity, in pN s / nm^2
SOLVENT_VISCOSITY = 2.61  # that fix srd/coupled has, in kT t0 / sigma^3
# Noguchi's tau_0 of 0.1 us lets a lone particle of 2 nm diffuse at 40 um^2/s. As by Stokes's law,
# the product of the two is kept for membrane particles of other sizes.
MEMBRANE_MOBILITY = 80.0


class Scale(NamedTuple):
    """What one model says about its units in the laboratory.

    A model gives either its own unit of time, `time_s`, or a molecule whose `diffusion` maps its
    time to seconds.

    Parameters
    ----------
    sigma_nm
        The length of σ, in nm.
    adapts
        Whether the model takes the σ of another model in the same system instead.
    time_s
        The unit of time in seconds, if the model has one of its own.
    molecule
        The name of the molecule whose diffusion maps time.
    mass
        The mass of that molecule, in reduced units.
    diffusion
        The diffusion coefficient of that molecule when it is alone, in µm²/s.
    temperature
        The temperature at which kT is taken, in K.

    Examples
    --------
    >>> model.Scale(sigma_nm=4.0).temperature
    298.0
    >>> patchy.Triskelia.lab_scale({}).sigma_nm
    6.5
    """

    sigma_nm: float
    adapts: bool = False
    time_s: float | None = None
    molecule: str = "particle"
    mass: float = 1.0
    diffusion: float | None = None
    temperature: float = TEMPERATURE


@dataclass(frozen=True)
class Units:
    """The reduced units of length, energy and time, in those of the laboratory.

    Attributes
    ----------
    sigma_nm
        σ in nm, or None if no model says.
    temperature
        The temperature in K at which kT is taken.
    time_s
        The unit of time in seconds, or None if the steps are no physical time.
    time_note
        How time is mapped to seconds, or why it is not. It is empty for a model's own seconds.
    """

    sigma_nm: float | None = None
    temperature: float = TEMPERATURE
    time_s: float | None = None
    time_note: str = "no model says how long its unit of time is"

    @property
    def kt_pn_nm(self) -> float:
        """kT in pN nm."""
        return BOLTZMANN * self.temperature

    def to_record(self) -> dict[str, Any]:
        """Return the entry `units` of run.json."""
        return {"kt_pn_nm": self.kt_pn_nm, **vars(self)}


def units_of(scales: Iterable[Scale | None], knobs: Mapping[str, Any]) -> Units:
    """Return the units of a system of models with these `scales`.

    Of the deck's `knobs` and the models' parameters, `damp`, `solvent` and `sampling` count.
    """
    if not (known := [scale for scale in scales if scale is not None]):
        return Units()
    if len(fixed := sorted({scale.sigma_nm for scale in known if not scale.adapts})) > 1:
        raise InputError(
            f"One part of the system has sigma = {fixed[0]:g} nm and another {fixed[-1]:g} nm, but "
            "they must share it. A builder that is given a quantity fixes its sigma, so give "
            "each membrane's builder the `sigma_nm` of the whole system."
        )
    scale = max(known, key=lambda own: (not own.adapts, own.sigma_nm, own.mass))
    return Units(scale.sigma_nm, scale.temperature, *_time(scale, knobs))


def _time(scale: Scale, knobs: Mapping[str, Any]) -> tuple[float | None, str]:
    if knobs.get("sampling") == "equilibrium":
        return None, "with sampling=equilibrium the steps are no time"
    if scale.time_s is not None:
        return scale.time_s, ""
    if knobs.get("solvent") == "srd":
        seconds = WATER * scale.sigma_nm**3 / (SOLVENT_VISCOSITY * BOLTZMANN * scale.temperature)
        return seconds, "mapped so that a sphere diffuses in the solvent as in water, of 1 mPa s"
    damp = knobs.get("damp", 1.0)
    if scale.diffusion is None or knobs.get("solvent") == "stock" or isinstance(damp, str):
        return None, "no diffusion coefficient is known that would map its time"
    # Under Langevin friction a free molecule has D = kT damp / mass.
    seconds = damp / scale.mass * scale.sigma_nm**2 / (1e6 * scale.diffusion)
    return seconds, (
        f"mapped so that a lone {scale.molecule} diffuses at {scale.diffusion:.3g} um^2/s, "
        f"with damp = {damp:g}"
    )

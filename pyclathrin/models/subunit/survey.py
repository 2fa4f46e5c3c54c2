"""The knobs that the examples share: lists of values, and a site for each combination."""

import re
from itertools import product
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BeforeValidator, Field

from pyclathrin.core.errors import InputError
from pyclathrin.core.field_help import lists_fields
from pyclathrin.core.parameters import Count, Natural, NonNegative, Parameters, Positive
from pyclathrin.models.subunit import tips
from pyclathrin.models.subunit.site import Negative, Potential, Site
from pyclathrin.models.subunit.site_file import from_yaml


def _as_list(values: Any) -> Any:
    if isinstance(values, str):
        return [word.strip() for word in values.strip("[]() ").split(",") if word.strip()]
    return values if isinstance(values, list | tuple) else [values]


_Value = TypeVar("_Value")
Several = Annotated[list[_Value], Field(min_length=1), BeforeValidator(_as_list)]
_OF_THE_BONDS = (
    "potential",
    "u_long",
    "u_lat",
    "stiffness",
    "sigma",
    "lateral_spread",
    "bonds",
    "inert_below",
)
_OF_THE_TIP = ("tip", "neighbours", "depth", "taper")


@lists_fields
class Survey(Parameters):
    """The sites that one run holds: one for each combination of the values that are listed.

    These parameters are the knobs that the examples of this model share. Where one of the bonds'
    parameters is None, the default of `microtubule` or `actin` holds.

    Examples
    --------
    >>> sites = subunit.Survey(neighbours=[0, 1, 2], depth=2).sites()
    >>> {name: len(site.zones) for name, site in sites.items()}
    {'neighbours_0': 3, 'neighbours_1': 6, 'neighbours_2': 9}
    """

    polymer: Literal["tubulin", "actin"] = Field(
        default="tubulin", description="the polymer: tubulin or actin"
    )
    neighbours: Several[Annotated[int, Field(ge=0, le=2)]] = Field(
        default=[0], description="lateral neighbours of the site: 0, 1, 2 or a list such as 0,1,2"
    )
    tip: Several[Literal["blunt", "leading", "lagging"]] = Field(
        default=["blunt"],
        description="whether the tip is blunt, or the site is leading or lagging; or a list",
    )
    depth: Count = Field(default=5, description="number of subunits under the site")
    taper: Count = Field(default=3, description="by how many subunits the site leads or lags")
    lengths: Several[Natural] | None = Field(
        default=None,
        description="length of every protofilament in subunits, in place of the four knobs above",
    )
    target: Natural | None = Field(
        default=None, description="with lengths, the protofilament that has the site"
    )
    potential: Several[Potential] = Field(
        default=["harmonic"], description="form of a zone's well: harmonic or lj; or a list"
    )
    u_long: Several[Negative] | None = Field(
        default=None, description="longitudinal well depth in kT; or a list"
    )
    u_lat: Several[Negative] | None = Field(
        default=None, description="well depth of each lateral bond in kT; or a list"
    )
    stiffness: Several[Positive] | None = Field(
        default=None, description="stiffness of a harmonic longitudinal zone in kT/nm^2; or a list"
    )
    sigma: Several[Positive] | None = Field(
        default=None, description="width of a Lennard-Jones zone in nm; or a list"
    )
    lateral_spread: Several[NonNegative] | None = Field(
        default=None, description="factor on the distances between lateral zones; or a list"
    )
    bonds: Several[Literal["all", "longitudinal", "lateral"]] = Field(
        default=["all"], description="which bonds attract: all, longitudinal or lateral; or a list"
    )
    inert_below: Several[bool] | None = Field(
        default=None,
        description="with lateral bonds alone, whether a subunit lies below; or a list",
    )
    file: str | None = Field(
        default=None, description="a YAML file with your own site, in place of all knobs above"
    )

    def combinations(self) -> dict[str, dict[str, Any]]:
        """Return the values that the parameters with lists take at each site.

        Returns
        -------
        dict
            For each site's name, those values by the name of their parameter.
        """
        lists = {name: getattr(self, name) for name in ("tip", "neighbours", *_OF_THE_BONDS)}
        given = {name: list(dict.fromkeys(values)) for name, values in lists.items() if values}
        if self.lengths:
            given = {name: values for name, values in given.items() if name not in _OF_THE_TIP}
        found = {}
        for values in product(*given.values()):
            own = dict(zip(given, values, strict=True))
            words = (f"{name} {own[name]}" for name in given if len(given[name]) > 1)
            found[re.sub(r"\W+", "_", re.sub(r"\.0\b", "", " ".join(words))) or "site"] = own
        return found

    def sites(self) -> dict[str, Site]:
        """Build the sites.

        Returns
        -------
        dict
            Each `Site` by its name, as `subunit.system` takes them.
        """
        if self.file is not None:
            self._refuse("file", *type(self).model_fields)
            return {"site": from_yaml(self.file)}
        if self.lengths:
            self._refuse("lengths", *_OF_THE_TIP)
        elif self.target is not None:
            raise InputError("target needs lengths.")
        if self.sigma and "lj" not in self.potential:
            raise InputError("sigma needs potential=lj.")
        return {name: self._site(**own) for name, own in self.combinations().items()}

    def _site(self, tip: str = "blunt", neighbours: int = 0, **parameters: Any) -> Site:
        if self.polymer == "actin":
            if tip != "blunt":
                raise InputError("tip is for tubulin; for actin, set neighbours or lengths.")
            lengths = self.lengths or [self.depth, self.depth - 1 + neighbours]
            return tips.actin(lengths, self.target or 0, **parameters)
        target = tips.OPPOSITE_SEAM if self.target is None else self.target
        top = self.depth + (self.taper if tip == "leading" else 0)
        lengths = [self.depth + (self.taper if tip == "lagging" else 0)] * tips.PROTOFILAMENTS
        for side, bonded in ((0, False), (1, neighbours > 0), (-1, neighbours > 1)):
            lengths[tips.OPPOSITE_SEAM + side] = top + bonded if bonded or not side else self.depth
        return tips.microtubule(self.lengths or lengths, target, **parameters)

    def _refuse(self, given: str, *others: str) -> None:
        fields = type(self).model_fields
        for name in others:
            if name != given and getattr(self, name) != fields[name].default:
                raise InputError(f"{name} would have no effect, since {given} is set.")

"""Named, typed values that are checked when they are set."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from typing import Annotated, Any, ParamSpec, Self, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
    model_validator,
)

from pyclathrin.core.errors import InputError, unknown
from pyclathrin.core.field_help import lists_parameters
from pyclathrin.core.quantities import all_reduced, has_quantity, reduced, stated_unit
from pyclathrin.core.units import Scale, Units, units_of

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def _whole(value: Any) -> Any:
    """Let a count be written as 1e5 or 100_000."""
    if isinstance(value, str) and "e" in value.lower():
        try:
            return float(value)
        except ValueError:
            pass
    return value


Finite = Annotated[float, Field(allow_inf_nan=False)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False)]
NonNegative = Annotated[float, Field(ge=0, allow_inf_nan=False)]
Count = Annotated[int, Field(gt=0, lt=2**63), BeforeValidator(_whole)]
Natural = Annotated[int, Field(ge=0, lt=2**63), BeforeValidator(_whole)]


SigmaNm = Annotated[
    Positive | None,
    Field(
        description="the length of sigma in nm, for quantities and laboratory tables",
        exclude_if=lambda length: length is None,
    ),
]


class Parameters(BaseModel):
    """An immutable set of named parameters, which are checked when they are set.

    A subclass declares each parameter as a pydantic field. If the field's description states a
    unit, as "in kT/sigma^2", the parameter also takes a quantity, as "0.1 pN/nm".

    Examples
    --------
    >>> class Spring(model.Parameters):
    ...     stiffness: model.Positive = 50.0
    >>> Spring(stiffness=20).stiffness
    20.0
    >>> Spring.parse({"stiffness": -1})
    Traceback (most recent call last):
    pyclathrin.core.errors.InputError: stiffness cannot be -1: it must be greater than 0.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def lab_scale(cls, values: Mapping[str, Any]) -> Scale | None:
        """Return what the reduced units are in the laboratory.

        Parameters
        ----------
        values
            The values of some parameters, by name. They may not have been checked yet.

        Returns
        -------
        Scale or None
            The length of σ and what maps time, or None if the parameters do not say.
        """
        return None

    @model_validator(mode="before")
    @classmethod
    def _without_quantities(cls, values: Any) -> Any:
        return with_bare_numbers(cls, values) if isinstance(values, dict) else values

    @classmethod
    def parse(cls, values: Mapping[str, Any], also_known: Iterable[str] = ()) -> Self:
        """Check some values, and raise an `InputError` that names the first fault.

        Parameters
        ----------
        values
            The values by name. A parameter that is left out takes its default.
        also_known
            Further names, which the error message may suggest for a misspelt one.

        Returns
        -------
        Self
            An instance of this class.
        """
        for name in values:
            if name not in cls.model_fields:
                raise unknown("parameter", name, {*cls.model_fields, *also_known})
        try:
            return cls(**values)
        except ValidationError as error:
            raise _plain(error, "") from None


def with_bare_numbers(
    kind: type[Parameters],
    values: Mapping[str, Any],
    units: Units | None = None,
    arguments: Mapping[str, str] | None = None,
) -> dict[str, Any]:
    """Return `values` for `kind`, with its quantities in `units`, or else in its own.

    `arguments` has the units of names that are no parameters of `kind`.
    """
    fields, unit_of = kind.model_fields, dict(arguments or {})
    given = [
        name
        for name, own in values.items()
        if (name in fields or name in unit_of) and has_quantity(own)
    ]
    for name in given:
        if name not in unit_of and (unit := stated_unit(fields[name].description)):
            unit_of[name] = unit
    if not (used := [unit_of[name] for name in given if name in unit_of]):
        return dict(values)
    units = units or units_of([kind.lab_scale(values)], {})
    found = all_reduced(values, unit_of, units)
    # Its numbers now hold for this sigma only, which a sum with another model must not change.
    if "sigma_nm" in fields and any("sigma" in unit for unit in used):
        found["sigma_nm"] = units.sigma_nm
    return found


def takes_quantities(
    model: type[Parameters], **unit_of: str
) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Let a builder of `model` take quantities for its own arguments, which have these units.

    It also lists the parameters of `model` in the builder's docstring.
    """

    def decorate(builder: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        positional = [
            name
            for name, own in inspect.signature(builder).parameters.items()
            if own.kind is own.POSITIONAL_OR_KEYWORD
        ]

        @wraps(builder)
        def build(*given: Any, **named: Any) -> Any:
            first = dict(zip(positional, given, strict=False))
            if len(first) < len(given) or first.keys() & named.keys():
                return builder(*given, **named)  # which says what is wrong with the call
            return builder(**with_bare_numbers(model, first | named, None, unit_of))  # type: ignore[call-arg]

        return lists_parameters(model)(build)

    return decorate


def set_sigma(values: Mapping[str, Any]) -> float | None:
    """Return the `sigma_nm` among the `values` of some parameters, if it is set."""
    given = reduced("sigma_nm", values.get("sigma_nm"), "nm", Units())
    return None if given is None else float(checked("sigma_nm", given, Positive))


def checked(name: str, value: Any, kind: Any) -> Any:
    """Return `value` as the type `kind`, or raise an InputError that names it."""
    try:
        return TypeAdapter(kind).validate_python(value)
    except ValidationError as error:
        raise _plain(error, name) from None


def _plain(error: ValidationError, name: str) -> InputError:
    first = error.errors()[0]
    place = name + ".".join(str(part) for part in first["loc"])
    cause = first["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    cause = cause.removesuffix(".")
    if first["type"] == "missing":
        return InputError(f"{place} is missing.")
    if not place:
        return InputError(f"{cause}.")
    return InputError(f"{place} cannot be {first['input']!r}: {cause}.")

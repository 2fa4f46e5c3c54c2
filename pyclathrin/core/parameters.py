"""Named, typed values that are checked when they are set."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, TypeAdapter, ValidationError

from pyclathrin.core.errors import InputError, unknown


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


class Parameters(BaseModel):
    """An immutable set of parameters."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def parse(cls, values: Mapping[str, Any], also_known: Iterable[str] = ()) -> Self:
        """Check `values`. A misspelt name is also compared with the names in `also_known`."""
        for name in values:
            if name not in cls.model_fields:
                raise unknown("parameter", name, {*cls.model_fields, *also_known})
        try:
            return cls(**values)
        except ValidationError as error:
            raise _plain(error, "") from None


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

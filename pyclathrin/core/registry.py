"""How run.json names the models of a system, and how they are found again.

A model of this package is named by its folder in `pyclathrin.models`. Any other is stored with its
`Definition`. A name in a file only picks among classes that exist already; it is never imported.
"""

import contextlib
import pkgutil
import warnings
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from importlib import import_module, metadata
from itertools import product
from typing import Any

from pydantic_core import PydanticSerializationError

from pyclathrin.core.errors import InputError
from pyclathrin.core.model import Component, Model
from pyclathrin.core.stored_model import Definition, StoredModel

OUR_MODELS = "pyclathrin.models"  # also the group of other packages' entry points


def records_of(components: Sequence[Component]) -> list[dict[str, Any]]:
    """Return the components of one system as plain data, for JSON."""
    records = []
    for component in components:
        try:
            records.append(_record(component, components))
        except (InputError, PydanticSerializationError) as error:
            raise InputError(f"{component.name!r} cannot go into a run folder: {error}") from None
    return records


def components_of(records: Sequence[Mapping[str, Any]]) -> tuple[Component, ...]:
    """Return what `records_of` stored, with stand-ins unless all its classes are at hand."""
    components = tuple(Component(record["name"], _model(record)) for record in records)
    return _matched(components) or components


def with_classes(components: tuple[Component, ...], purpose: str) -> tuple[Component, ...]:
    """Return real models for the stand-ins, or say that they are needed for this `purpose`."""
    if found := _matched(components):
        return found
    installed_models()
    if found := _matched(components):
        return found
    stand_ins = [c.model for c in components if isinstance(c.model, StoredModel)]
    if missing := [model for model in stand_ins if not _namesakes(model)]:
        raise missing[0].needs_class(purpose)
    raise InputError(
        f"The class of {' or '.join(model.origin for model in stand_ins)} is needed {purpose}, but "
        "it no longer gives the particles and coefficients that the run folder stored. Use the "
        "version of it that wrote the folder."
    )


def is_ours(model: Model) -> bool:
    """Return whether the class of `model` is the MODEL of a folder of `pyclathrin.models`."""
    return _our_model(_folder_of(type(model))) is type(model)


def installed_models() -> tuple[Any, ...]:
    """Import and return the classes that installed packages offer as entry points."""
    found = []
    for entry in metadata.entry_points(group=OUR_MODELS):
        try:
            found.append(entry.load())
        except Exception as error:  # one broken package must not hide the others
            warnings.warn(f"The model {entry.value} cannot be imported: {error!r}", stacklevel=2)
    return tuple(found)


def _record(component: Component, components: Sequence[Component]) -> dict[str, Any]:
    model, kind = component.model, type(component.model)
    if isinstance(model, StoredModel):
        origin, parameters = model.origin, model.parameters
    else:
        origin = _folder_of(kind) if is_ours(model) else f"{kind.__module__}.{kind.__name__}"
        parameters = model.model_dump(mode="json", round_trip=True)
    record = {
        "name": component.name,
        "model": origin,
        "physics_version": model.physics_version,
        "parameters": parameters,
    }
    if not is_ours(model):
        record["definition"] = Definition.of(component, components).model_dump(mode="json")
    return record


def _model(record: Mapping[str, Any]) -> Model:
    origin, parameters = record["model"], record["parameters"]
    if "definition" in record:
        stored = {"origin": origin, "parameters": parameters, "definition": record["definition"]}
        return StoredModel.parse(stored)
    if (kind := _our_model(origin)) is None:
        raise InputError(f"This pyclathrin has no model {origin!r}; upgrade it.")
    return kind.parse(parameters)


def _folder_of(kind: type[Model]) -> str:
    package, _, rest = kind.__module__.partition(f"{OUR_MODELS}.")
    return "" if package else rest.partition(".")[0]


@cache
def _our_model(folder: str) -> type[Model] | None:
    folders = [module.name for module in pkgutil.iter_modules(import_module(OUR_MODELS).__path__)]
    if folder not in folders:
        return None
    return getattr(import_module(f"{OUR_MODELS}.{folder}"), "MODEL", None)


def _matched(components: tuple[Component, ...]) -> tuple[Component, ...] | None:
    """Return the components with classes that give the stored physics, if there are such."""
    stored = {k: c.model for k, c in enumerate(components) if isinstance(c.model, StoredModel)}
    for kinds in product(*map(_namesakes, stored.values())):
        with contextlib.suppress(Exception):  # a mere namesake may fail in any way
            trial = list(components)
            for (k, model), kind in zip(stored.items(), kinds, strict=True):
                trial[k] = Component(components[k].name, kind.parse(model.parameters))
            if all(
                Definition.of(trial[k], trial).physics == model.definition.physics
                for k, model in stored.items()
            ):
                return tuple(trial)
    return None


def _namesakes(model: StoredModel) -> list[type[Model]]:
    """The module may differ, as a script's is __main__ only while it is the one that runs."""
    module, _, name = model.origin.rpartition(".")
    found = [kind for kind in _descendants(Model) if kind.__name__ == name]
    found = [kind for kind in found if _our_model(_folder_of(kind)) is not kind]
    # A notebook's cell may have defined it many times; the last one comes first.
    return sorted(found, key=lambda kind: kind.__module__ == module)[::-1]


def _descendants(kind: Any) -> Iterator[type[Model]]:
    for child in kind.__subclasses__():
        yield child
        yield from _descendants(child)

"""How run.json names the models of a system, and how they are found again."""

from importlib import import_module
from typing import Any

from pyclathrin.core.errors import InputError
from pyclathrin.core.model import Component, Model


def record_of(component: Component) -> dict[str, Any]:
    kind = type(component.model)
    if not kind.__module__.startswith("pyclathrin.models."):
        raise InputError(
            f"{component.name!r} cannot go into a run folder, which could not be opened again: its "
            f"model {kind.__name__} must first be the MODEL of a folder in pyclathrin/models."
        )
    return {
        "name": component.name,
        "model": kind.__module__.split(".")[2],
        "physics_version": component.model.physics_version,
        "parameters": component.model.model_dump(mode="json"),
    }


def component_of(record: dict[str, Any]) -> Component:
    kind = record["model"]
    try:
        model: type[Model] = import_module(f"pyclathrin.models.{kind}").MODEL
    except (ModuleNotFoundError, AttributeError):
        raise InputError(f"This pyclathrin has no model {kind!r}; upgrade it.") from None
    return Component(record["name"], model.parse(record["parameters"]))

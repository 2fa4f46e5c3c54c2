"""The docstrings of the public names make the API reference, so each is complete and runs."""

import doctest
import inspect
import pydoc
import re
from functools import cached_property
from importlib import import_module

import numpy as np
import pytest

import pyclathrin as pc
from pyclathrin.model import Parameters
from pyclathrin.models import patchy
from tools.manual.public import PUBLIC_MODULES, public_names

# Users construct these and every set of parameters. They get the other classes as results.
CONSTRUCTED = {
    *("Simulation", "Surface", "Component", "Coefficients", "Contact", "Limb", "Observables"),
    *("ParticleType", "Scale"),
}
HEADING = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)

each_module = pytest.mark.parametrize("module_name", PUBLIC_MODULES)


def is_ours(kind):
    return kind.__module__.partition(".")[0] == "pyclathrin"


def members_of(kind):
    """Yield the public methods and properties that our classes give to `kind`.

    A method that overrides another is documented in the class that first defines it.
    """
    seen = set()
    for owner in filter(is_ours, reversed(kind.__mro__)):
        for name, member in vars(owner).items():
            if isinstance(member, classmethod | staticmethod):
                member = member.__func__
            is_code = inspect.isfunction(member) or isinstance(member, property | cached_property)
            if is_code and not name.startswith(("_", "model_")) and name not in seen:
                seen.add(name)
                yield f"{owner.__name__}.{name}", member


def documented(module_name):
    """Yield the name and object of all that needs a docstring. Only members have a dot."""
    module = import_module(module_name)
    for name in public_names(module_name):
        value = getattr(module, name)
        if inspect.isclass(value):
            yield name, value
            yield from members_of(value)
        elif inspect.isfunction(inspect.unwrap(value)):
            yield name, value


def own_docstring(value):
    text = inspect.cleandoc(value.__doc__ or "")
    # A dataclass or a named tuple without a docstring gets its signature for one.
    return "" if inspect.isclass(value) and text.startswith(f"{value.__name__}(") else text


def sections_of(text):
    parts = HEADING.split(text)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def entries_of(section):
    """Return the names that a section such as Parameters explains."""
    heads = re.findall(r"^(\S[^:\n]*).*\n +\S", section, re.MULTILINE)
    return {name.strip(" *\\") for head in heads for name in head.split(",")}


def faults_of(name, value):
    if not (text := own_docstring(value)):
        yield "has no docstring"
        return
    sections = sections_of(text)
    if inspect.isclass(value):
        has_fields = issubclass(value, Parameters)
        for field, info in value.model_fields.items() if has_fields else ():
            if not info.description:
                yield f"does not describe its field {field}"
        if (has_fields or name in CONSTRUCTED) and ">>>" not in sections.get("Examples", ""):
            yield "has no Examples"
    elif callable(value):
        signature = inspect.signature(value)
        arguments = [own for own in signature.parameters if own not in ("self", "cls")]
        explained = entries_of(sections.get("Parameters", ""))
        if missing := [own for own in arguments if own not in explained]:
            yield f"has no entry under Parameters for {', '.join(missing)}"
        if strays := sorted(explained - set(arguments)):
            takes_any = any(own.kind is own.VAR_KEYWORD for own in signature.parameters.values())
            if not takes_any:
                yield f"explains {', '.join(strays)}, which it does not take"
        returns = signature.return_annotation not in (None, "None")
        if returns and not sections.keys() & {"Returns", "Yields"}:
            yield "has no Returns or Yields"
        if "." not in name and ">>>" not in sections.get("Examples", ""):
            yield "has no Examples"


@each_module
def test_docstrings_are_complete(module_name):
    faults = {
        f"{name} {fault}": None
        for name, value in documented(module_name)
        for fault in faults_of(name, value)
    }
    assert not faults, "\n".join(faults)


@each_module
def test_examples_run(module_name, tmp_path, monkeypatch):
    """Each docstring starts in an empty folder, with `np`, `pc` and the public modules at hand."""
    known = {name.rpartition(".")[2]: import_module(name) for name in PUBLIC_MODULES}
    known |= {"np": np, "pc": pc}
    runner = doctest.DocTestRunner(
        verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    )
    report = []
    for name, value in dict(documented(module_name)).items():
        test = doctest.DocTestParser().get_doctest(own_docstring(value), known, name, None, None)
        if test.examples:
            (tmp_path / name).mkdir()
            monkeypatch.chdir(tmp_path / name)
            runner.run(test, out=report.append)
    assert not report, "".join(report)


def test_the_help_of_a_builder_and_of_its_model_lists_the_parameters():
    entry = r"eps_tt\s+Depth of the well between two patches, in kT\. The default is 5\.0\."
    for shown in (patchy.cage, patchy.around, patchy.Triskelia):
        assert re.search(entry, pydoc.render_doc(shown).replace("|", " "))


@pytest.mark.parametrize("module_name", [name for name in PUBLIC_MODULES if ".models." in name])
def test_every_builder_lists_and_describes_the_parameters_of_its_model(module_name):
    for name, value in documented(module_name):
        if inspect.isfunction(value) and "parameters" in inspect.signature(value).parameters:
            listed = sections_of(own_docstring(value)).get("Other Parameters", "")
            assert entries_of(listed), name
            assert not re.search(r"^\w+\n +(The default|It is required)", listed, re.M), name

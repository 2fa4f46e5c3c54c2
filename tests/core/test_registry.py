"""Models that a script or a notebook defines, on their way into a run folder and back."""

import gc
import json
import pickle
import sys

import numpy as np
import pytest

import pyclathrin as pc
from pyclathrin.core.stored_model import StoredModel, Traits
from pyclathrin.measure import cages
from pyclathrin.model import Component, Model, ParticleType
from pyclathrin.models import meshless, patchy

CELL = """
from pyclathrin.model import Coefficients, Model, ParticleType

class Blobs(Model):
    depth: float = 2.0

    def particle_types(self):
        return [ParticleType("blob", 3.0, 1.5)]

    def pair_coefficients(self, name, other):
        well = f"{FACTOR * self.depth} 0.5"
        return [Coefficients((f"{name}_blob",) * 2, "gauss 4", well, "glue")]
"""


def blobs(factor=1):
    exec(CELL, names := {"__name__": "__main__", "FACTOR": factor})
    return pc.System.at_rest(Component("blobs", names["Blobs"]()), 12, [[1, 1, 1], [2.5, 1, 1]])


def energy(system):
    with pc.Simulation(system) as simulation:
        return simulation.energy()


def forget_classes():
    gc.collect()


def edit(folder, **changes):
    record = json.loads((folder / "run.json").read_text())
    own = record["components"][0]
    record["components"][0] = {k: v for k, v in (own | changes).items() if v is not None}
    (folder / "run.json").write_text(json.dumps(record))


@pytest.fixture(autouse=True)
def _without_the_classes_of_other_tests():
    forget_classes()


def test_a_class_that_is_still_defined_comes_back(tmp_path):
    system = blobs()
    opened = pc.load(system.write(tmp_path)).system()
    assert opened.components == system.components
    well = np.exp(-0.5 * 1.5**2) - np.exp(-0.5 * 4**2)
    assert energy(opened.with_parameters(depth=5))["glue"] == pytest.approx(-5 * well)


def test_a_class_that_has_changed_is_not_taken_for_the_stored_one(tmp_path):
    before = energy(blobs())
    blobs().write(tmp_path)
    forget_classes()
    changed = blobs(factor=2)
    opened = pc.load(tmp_path).system()
    assert energy(opened) == before != energy(changed)
    with pytest.raises(pc.InputError, match="no longer gives the particles and coefficients"):
        opened.with_parameters(depth=5)


def test_a_stand_in_can_be_sent_to_another_process(tmp_path):
    blobs().write(tmp_path)
    forget_classes()
    frame = pc.load(tmp_path).frame()
    assert isinstance(frame.components[0].model, StoredModel)
    assert pickle.loads(pickle.dumps(frame)).components == frame.components
    with pytest.raises(AttributeError, match="import or define that class"):
        frame.components[0].model.own_method()


def test_a_stand_in_has_every_class_attribute_of_a_model():
    assert set(Traits.model_fields) == Model.__class_vars__ - {"model_config"}


def test_opening_imports_nothing_that_the_folder_names(tmp_path, monkeypatch):
    (tmp_path / "canary.py").write_text("class Blobs: pass\nMODEL = Blobs\n")
    monkeypatch.syspath_prepend(tmp_path)
    folder = blobs().write(tmp_path / "run")
    forget_classes()
    edit(folder, model="canary.Blobs")
    with pytest.raises(pc.InputError, match="needs its class"):
        pc.load(folder).system().with_parameters(depth=1)
    for name in ("canary", "canary.Blobs", "patchy.tables", "..canary"):
        edit(folder, model=name, definition=None)
        with pytest.raises(pc.InputError, match="has no model"):
            pc.load(folder).frame()
    assert "canary" not in sys.modules


def test_a_damaged_definition_is_named(tmp_path):
    blobs().write(tmp_path)
    definition = pc.load(tmp_path).metadata["components"][0]["definition"]
    edit(tmp_path, definition=definition | {"particle_types": [["blob", "heavy", 1]]})
    with pytest.raises(
        pc.InputError, match=r"run\.json: .*particle_types\.0\.\w+ cannot be 'heavy'"
    ):
        pc.load(tmp_path).frame()


def test_parameters_that_are_no_data_are_refused_before_anything_is_written(tmp_path):
    class Odd(Model):
        law: object = np.random.default_rng()

        def particle_types(self):
            return [ParticleType("bead", 1, 1)]

    with pytest.raises(pc.InputError, match="'odd' cannot go into a run folder"):
        pc.System.at_rest(Component("odd", Odd()), 5, [[1, 1, 1]]).write(tmp_path / "run")
    assert list(tmp_path.iterdir()) == []


def test_folders_of_our_own_models_keep_the_released_format(tmp_path):
    pc.add_ladder(patchy.monomer().write(tmp_path), "eps_tt", [4, 5])
    for name in ("run.json", "ladder.json"):
        text = (tmp_path / name).read_text()
        assert json.loads(text)["format_version"] == 1
        assert "definition" not in text
        assert "states" not in text


def test_tuning_a_ladder_needs_an_installed_class(tmp_path):
    system = blobs()
    with pytest.raises(pc.InputError, match="workers need the class Blobs"):
        pc.add_ladder(system.write(tmp_path), "depth", [1, 2, 3], tune_steps=4000)
    assert not (tmp_path / "ladder.json").exists()


def subclassed(system, base, index=0):
    own = system.components[index]
    model = type(f"Own{base.__name__}", (base,), {"__module__": "__main__"})(**dict(own.model))
    components = [*system.components]
    components[index] = Component(own.name, model)
    return pc.System(**vars(system) | {"components": tuple(components)})


def test_a_subclass_of_our_membrane_keeps_its_coat_without_the_class(tmp_path, recwarn):
    ours = patchy.lattice(6, on=meshless.sheet(260))
    subclassed(ours, meshless.Membrane).write(tmp_path)
    forget_classes()
    opened = pc.load(tmp_path).system()
    assert isinstance(opened.components[0].model, StoredModel)
    assert energy(opened) == pytest.approx(energy(ours))
    assert not [w for w in recwarn if "coefficients" in str(w.message)]


def test_the_links_of_a_coat_are_never_missed_for_want_of_its_class(tmp_path):
    system = subclassed(patchy.cage("mini-coat"), patchy.Triskelia)
    assert cages.census(pc.load(system.write(tmp_path)).frame())[0]["name"] == "mini-coat"
    del system
    forget_classes()
    with pytest.raises(pc.InputError, match="needs its class to find a coat's links"):
        cages.census(pc.load(tmp_path).frame())

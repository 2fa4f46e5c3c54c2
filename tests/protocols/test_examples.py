import gc

import pytest
from support.command import output_of, pyclathrin

import pyclathrin as pc
from pyclathrin.pipeline.plan import RunSpec
from pyclathrin.protocols.examples import find_example

BUILDER = """
from pyclathrin.model import Parameters, Positive
from pyclathrin.models import stock

class Knobs(Parameters):
    diameter: Positive = 1.0

def build(knobs):
    return stock.spheres([[1, 1, 1]], 9, diameter=knobs.diameter)
"""


@pytest.fixture
def builder(tmp_path):
    (tmp_path / "ball.py").write_text(BUILDER)
    return tmp_path / "ball.py"


def test_a_file_of_ones_own_is_an_example_with_the_plain_deck(builder, tmp_path):
    assert "diameter=1.0" in output_of("examples", builder)
    output_of("new", builder, tmp_path / "run", "--set", "diameter=3", "--set", "steps=7")
    run = pc.load(tmp_path / "run")
    assert run.frame().diameters.tolist() == [3]
    assert (run.metadata["knobs"]["diameter"], run.metadata["knobs"]["steps"]) == (3, 7)


def test_the_models_of_a_file_stay_at_hand_for_a_ladder(builder, tmp_path):
    own = "class Balls(stock.Spheres): pass\ndef build(knobs):\n"
    own += "    return pc.System.at_rest(pc.model.Component('b', Balls()), 9, [[1, 1, 1]])\n"
    builder.write_text(f"import pyclathrin as pc\n{BUILDER}{own}")
    folder = pc.new(builder, tmp_path / "run")
    gc.collect()
    pc.add_ladder(folder, "diameter", [1, 1.1])
    assert (folder / "ladder.json").read_text().count(".Balls") == 2


def test_it_takes_the_deck_beside_it(builder, tmp_path):
    (tmp_path / "in.lammps").write_text("variable pull index 2\n")
    assert (pc.new(builder, tmp_path / "run", pull=5) / "in.lammps").read_text().split()[-1] == "5"


@pytest.mark.parametrize("mark", ["\ufeff", "\r"])
def test_a_file_saved_on_windows(builder, tmp_path, mark):
    builder.write_bytes((mark + BUILDER.replace("\n", "\r\n")).encode())
    assert RunSpec(str(builder), {}).folder.name.startswith("ball-")


def test_an_edit_to_it_or_to_a_module_beside_it_changes_what_its_runs_depend_on(builder):
    helper = builder.with_name("ball_helper.py")
    builder.write_text("import ball_helper\n" + BUILDER)
    helper.write_text("SIZE = 1\n")
    seen = [find_example(builder).physics_versions]
    for file in (builder, helper, builder.with_name("unrelated.py")):
        with file.open("a") as stream:
            stream.write("SIZE = 2\n")
        seen.append(find_example(builder).physics_versions)
    assert seen[0] != seen[1] != seen[2] == seen[3]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("class Knobs", "class Dials", "ball.py: must define Knobs"),
        ("def build", "def make", "ball.py: must define Knobs"),
        ("return stock", "stock", "ball.py: build gave a NoneType, not a System"),
        ("(knobs):", "(knobs)", "ball.py, line 8: expected ':'"),
        ("Positive = 1.0", "Positive", "diameter is missing"),
    ],
)
def test_a_faulty_file_gets_one_plain_line(builder, tmp_path, old, new, message):
    builder.write_text(BUILDER.replace(old, new))
    done = pyclathrin("new", builder, tmp_path / "run")
    assert message in done.stderr
    assert len(done.stderr.splitlines()) == 1
    assert not (tmp_path / "run").exists()

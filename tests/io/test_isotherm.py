import numpy as np
import pytest

from pyclathrin import InputError
from pyclathrin.io.isotherm import read_isotherm
from pyclathrin.measure.binding import fit_isotherm
from pyclathrin.pipeline.config import analysis_module, load_config


@pytest.mark.parametrize(
    "text",
    [
        "concentration,coverage\n1e-8,0.5\n2.5e-8,7\n",
        '\ufeffsep=;\r\n"Coverage (a.u.)";Concentration [nM];\r\n0,5;10;\r\n;;\r\n7;25;\r\n',
        "# gel 4\nlane\tconcentration_µM\tcoverage\na\t0.01\t0.5\nb\t0.025\t7",
    ],
)
def test_tables_are_read_as_people_write_them(tmp_path, text):
    (path := tmp_path / "points.csv").write_bytes(text.encode())
    assert np.array(read_isotherm(path)) == pytest.approx(
        np.array([[1e-8, 2.5e-8], [0.5, 7]]), rel=1e-12, abs=0
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("dose,coverage\n1,2\n", "line 1: expected one column 'concentration'"),
        ("concentration (ug/ml),coverage\n1,2\n", "line 1: the unit"),
        ("concentration,coverage\n1,2\n-1,3\n", "line 3: a concentration cannot be negative"),
        ("concentration,coverage\n1,n/a\n", "line 2: coverage must be a number, not 'n/a'"),
        ("concentration,coverage\n#DIV/0!,2\n", "line 2: concentration must be a number"),
        ("concentration,coverage\n1,5,0,3\n", "line 2: has 4 cells"),
        ("concentration;coverage\n10;0,5\n1.000;0,9\n", "line 3: the point in '1.000'"),
        ('concentration,coverage\n"1,250",3\n', "line 2: .*'1,250'"),
    ],
)
def test_a_bad_table_is_named(tmp_path, text, message):
    (path := tmp_path / "points.csv").write_text(text)
    with pytest.raises(InputError, match=f"points.csv, {message}"):
        read_isotherm(path)


def test_the_fit_finds_the_free_energy_with_an_honest_error():
    molar, random = np.geomspace(2e-9, 4e-7, 12), np.random.default_rng(1)
    fits = [
        fit_isotherm(molar, 40 * molar / (molar + np.exp(-17)) + random.normal(size=12))
        for _ in range(100)
    ]
    values, errors = np.array([fit.free_energy for fit in fits]).T
    assert values.mean() == pytest.approx(-17, abs=0.03)
    assert errors.mean() == pytest.approx(values.std(), rel=0.25)
    with pytest.raises(InputError, match="fix no isotherm"):
        fit_isotherm(molar, 1e6 * molar)


def test_the_figure_fits_a_users_points(tmp_path):
    rows = [
        f"{c},{3 * c / (c + 200) + 0.002 * (-1) ** k}" for k, c in enumerate(range(50, 900, 90))
    ]
    (path := tmp_path / "points.csv").write_text("\n".join(["concentration (nM),coverage", *rows]))
    plan = load_config({"scale": "test", "measured_isotherm": str(path)}).papers["giani2017"]
    (claim,) = analysis_module("giani2017", "fig07").make(plan).claims
    assert float(claim.measured) == pytest.approx(np.log(2e-7), abs=0.02)
    assert claim.verdict == "not reproduced"


def test_a_row_of_totals_is_no_point(tmp_path):
    rows = "A,10,0.1\nA,100,0.5\nA,1000,0.9\nTotal,1110,1.5\nMean,370,0.5\n"
    (path := tmp_path / "points.csv").write_text("sample,concentration (nM),coverage\n" + rows)
    with pytest.warns(match="line [56]: the row '(Total|Mean)' is left out"):
        assert read_isotherm(path)[1].tolist() == [0.1, 0.5, 0.9]

import math

import pytest

from pyclathrin import InputError
from pyclathrin.measure import rates
from pyclathrin.run_folder.rates import read_rates, summary

# The first column of the paper's Table S1, and a bound.
TABLE = """# pyclathrin rates, format 1
site,measurement,label,quantity,unit,value,error,low,high,events,trials,steps,status
NA,on,,k_on,1/(uM s),13.7,0.411,12.9,14.5,900,9000,1e7,converged
NA,off,,k_off,1/s,35000,1400,32000,38000,700,800,1e7,limit
NA,off,,bond_energy,kT,-16.1,0.12,-16.3,-15.9,700,800,1e7,limit
NA,constant,,binding_constant,nm^3,650,26,600,700,90,90,1e5,converged
NA,constant,,bond_energy,kT,-16.4,0.03,-16.5,-16.3,90,90,1e5,converged
NA,off,007,k_off,1/s,42,42,0,42,0,71,1e7,upper bound
"""


def read(text, folder):
    (folder / "rates.csv").write_text(text)
    return read_rates(folder)


def test_the_decomposition_is_the_papers(tmp_path):
    table = read(TABLE, tmp_path)
    free, bond, entropy = rates.from_rates(table, "NA")
    assert free == pytest.approx((-5.97, 0.05), abs=0.002)
    assert bond == (-16.1, 0.12)
    assert entropy == pytest.approx((10.13, 0.13), abs=0.002)
    free, bond, _ = rates.from_integral(table, "NA")
    assert (*free, bond.value) == pytest.approx((-5.97, 0.04, -16.4), abs=0.002)
    assert rates.balanced_off_rate(table, "NA") == pytest.approx((35000, 1750), rel=0.001)


def test_a_bound_is_not_taken_for_a_value(tmp_path):
    table = read(TABLE, tmp_path)
    assert math.isnan(rates.estimate(table, "NA", "k_off", label="007").error)
    assert "NA 007 k_off < 42 1/s" in summary(table)
    with pytest.raises(InputError, match="measurement of bond_energy: off or constant"):
        rates.estimate(table, "NA", "bond_energy")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("format 1", "format 2", "line 1"), ("high", "top", "line 2"), ("35000", "many", "line 4")],
)
def test_a_damaged_table_is_named(old, new, message, tmp_path):
    with pytest.raises(InputError, match=f"rates.csv, {message}"):
        read(TABLE.replace(old, new), tmp_path)

"""`read_map` and `read_points`, through which other commands read tables."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import DATA, reference_map

from aeropad.errors import InputError
from aeropad.physics.gas import Gas
from aeropad.tables import read_map, read_points

AIR = Gas()


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "table.csv").write_text(text, "utf-8")
        return tmp_path / "table.csv"

    return save


def test_a_map_reads_as_its_si_frame():
    path = DATA / "rectangle-inherent.csv"
    expected = reference_map()
    pd.testing.assert_frame_equal(read_map(path, AIR), expected, rtol=1e-12, atol=0)


def test_any_table_that_needs_no_option_is_a_map_of_the_given_gas():
    gas = Gas(ambient_pressure=1e5, standard_density=1.2)
    first = read_map(DATA / "spreadsheet-it.csv", gas).iloc[0, :5]
    assert_allclose(first, [0.5e-3, 498_675, 4e-6, 533.168, 0.2877 * 1.2 / 60_000], rtol=1e-12)


def test_a_table_that_needs_an_option_points_to_the_import_command():
    with pytest.raises(InputError, match="aeropad import --pressure"):
        read_map(DATA / "comsol-table.txt", AIR)


def test_a_porous_map_has_a_hole_diameter_of_zero():
    assert (read_map(DATA / "porous.csv", AIR)["hole_diameter"] == 0).all()


def test_a_map_whose_mass_flow_a_spreadsheet_rounded_keeps_its_digits(saved):
    text = "supply_pressure_bar_abs,gap_um,flow_l_min,mass_flow_kg_s\n6,5,0.270866,5.44E-06\n"
    flow = read_map(saved(text), AIR)["mass_flow"][0]
    assert flow == pytest.approx(0.270866 * AIR.litres_per_minute, rel=1e-12)


def test_points_by_gap_or_by_load(saved):
    by_gap = read_points(saved("d (mm);Ps (barg);Gap (µm)\n0,5;5;12\n"), AIR)
    assert by_gap.to_dict("records") == [
        {"hole_diameter": 0.5e-3, "supply_pressure": 601_325, "gap": 12e-6}
    ]
    by_load = read_points(saved("supply_pressure_bar_abs,load_N\n6,400\n"), AIR)
    assert by_load.to_dict("records") == [{"supply_pressure": 6e5, "load": 400}]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("d (mm),h (um)\n0.5,5\n", "no supply pressure"),
        ("d (mm),Ps (bara)\n0.5,5\n", "no gap or load"),
        ("Ps (bara),W (N)\n6,400\n6,\n", "row 3: the load is missing"),
    ],
)
def test_incomplete_points_are_refused(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        read_points(saved(text), AIR)

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import DATA, reference_map

from aeropad.physics.gas import Gas
from aeropad.tables import maps

AIR = Gas()
POINT = {"hole_diameter": 0.2e-3, "supply_pressure": 6e5, "gap": 7e-6, "load": 400.0}


def test_the_reference_map_survives_a_round_trip():
    table = pd.read_csv(DATA / "rectangle-inherent.csv")
    again = maps.to_table(reference_map(), AIR).astype(float)
    assert list(again) == list(table)
    assert_allclose(again.drop(columns="flow_l_min"), table.drop(columns="flow_l_min"), rtol=1e-14)
    # The file rounds both flows to six digits, and the volume flow is derived from the other.
    assert_allclose(again["flow_l_min"], table["flow_l_min"], rtol=1e-5)


def test_the_file_has_round_axes_whole_counts_and_empty_unknowns(tmp_path):
    maps.write_map(tmp_path / "map.csv", pd.DataFrame([POINT | {"choked_holes": 8.0}]), AIR)
    assert (tmp_path / "map.csv").read_text().splitlines()[1] == "0.2,6.0,7.0,400.0,,,,,8"


def test_a_porous_diameter_is_empty_in_the_file_and_zero_in_memory():
    table = maps.to_table(pd.DataFrame([POINT | {"hole_diameter": 0.0}]), AIR)
    assert table["hole_diameter_mm"].isna().all()
    assert maps.axes_from_table(table)["hole_diameter"][0] == 0


def test_volume_flow_is_at_the_standard_density_of_the_gas():
    table = maps.to_table(pd.DataFrame([POINT | {"mass_flow": 1e-3}]), Gas(standard_density=2.0))
    assert table["flow_l_min"][0] == pytest.approx(30, rel=1e-14)


def test_moments_have_columns_only_where_the_frame_has_them():
    table = maps.to_table(pd.DataFrame([POINT | {"moment_x": -0.5}]), AIR)
    assert table["moment_x_N_m"][0] == -0.5
    assert "moment_y_N_m" not in table

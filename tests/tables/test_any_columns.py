"""`read_columns`: tables of quantities that the caller defines."""

import math
import warnings

import pytest
from numpy.testing import assert_allclose

from aeropad import units
from aeropad.errors import AeropadWarning, InputError
from aeropad.tables import Quantity, read_columns
from aeropad.tables.quantities import GAP, LOAD, SUPPLY_PRESSURE, TIME

TILT_X = Quantity("tilt_x", (units.ANGLE,), "urad")
TILT_Y = Quantity("tilt_y", (units.ANGLE,), "urad")
MOTION = [TIME, GAP, LOAD, SUPPLY_PRESSURE, TILT_X, TILT_Y]
DAMPING = units.Dimension("damping", "N*s/m", "100 N*s/m")


@pytest.fixture
def read(tmp_path):
    def run(text, quantities, **keywords):
        (tmp_path / "table.csv").write_text(text, "utf-8")
        with warnings.catch_warnings():
            warnings.simplefilter("error", AeropadWarning)
            return read_columns(tmp_path / "table.csv", quantities, **keywords)

    return run


@pytest.mark.parametrize(
    ("name", "dimension", "headers", "si"),
    [
        ("time", units.TIME, ["time_ms", "Time (ms)", "TIME [MS]", "Time/ms"], -2e-3),
        ("tilt_x", units.ANGLE, ["tilt_x_urad", "Tilt X (µrad)", "x tilt [µm/m]"], -2e-6),
        ("pressure", units.PRESSURE, ["pressure_kPa_gauge", "Gauge pressure (kPa)"], 99_325),
        ("leak", units.VOLUME_FLOW, ["leak_l_min", "Leak (Nl/min)"], -2 / 60_000),
        ("force_x", units.FORCE, ["force_x_N", "Force, x (N)", "Force x in N"], -2),
        ("moment_y", units.MOMENT, ["moment_y_N_m", "Moment Y (Nm)", "Moment y [N·m]"], -2),
        ("position", units.LENGTH, ["position_mm", "Position in mm"], -2e-3),
        ("angle", units.ANGLE, ["angle_deg", "Angle (°)"], math.radians(-2)),
        ("probe", units.VOLTAGE, ["probe_V", "Probe (v)"], -2),
        ("probe_1", units.LENGTH, ["probe_1_um", "Probe 1 (µm)"], -2e-6),
        ("speed", units.ROTATION, ["speed_Hz", "Speed (rev/s)"], -4 * math.pi),
        ("temperature", units.TEMPERATURE, ["temperature_degC", "Temperature (°C)"], 271.15),
        ("damping", DAMPING, ["damping_N_s_per_m", "Damping (N s/m)"], -2),
    ],
)
def test_our_header_and_its_human_spellings(read, name, dimension, headers, si):
    quantities = [GAP, Quantity(name, (dimension,), dimension.si_unit)]
    for header in headers:
        frame = read(f"gap_um;{header}\n5;-2\n", quantities)
        assert_allclose(frame.loc[2], [5e-6, si], rtol=1e-12, err_msg=header)
        assert frame.attrs["dimensions"][name] is dimension


@pytest.mark.parametrize(
    ("header", "found"),
    [
        ("time_s,load_N,gap_um,film_force_N", ["time", "gap", "load"]),
        ("time_s,gap_um,film_force_N,tilt_y_urad", ["time", "gap", "tilt_y"]),
        ("Time (s),Load (N),Gap h (um),Film force (N)", ["time", "gap", "load"]),
    ],
)
def test_a_result_file_reads_without_a_warning(read, header, found):
    assert list(read(f"{header}\n0,1,2,3\n", MOTION, required=["time"])) == found


def test_a_column_that_may_be_an_optional_one_is_pointed_out(read):
    with pytest.raises(AeropadWarning, match=r"'tilt_urad' is not used.*'tilt x \(urad\)'"):
        read("time_s,tilt_urad\n0,1\n", MOTION, required=["time"])


def test_a_plain_number_and_a_chosen_column(read):
    quantities = [TIME, Quantity("turn", (), "")]
    frame = read("a,Turn\n5,3\n", quantities, columns={"time": "a [ms]"})
    assert frame.to_dict("records") == [{"time": 5e-3, "turn": 3}]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gap_um,x\n5,1\n", r"found no time.*'time \(s\)'"),
        ("time,gap_um\n0,5\n", r"'time': has no unit.*'time \(s\)'"),
        ("time_s,gap_um\n0,5\n1,\n", "row 3: the gap is missing"),
        ("time_s,gap_um\n0,5\n1,-5\n", "row 3: the gap is not positive"),
        ("time_s,Gap (N)\n0,5\n", "'N' is not a unit of gap"),
    ],
)
def test_a_refusal_offers_no_option_of_the_import_command(read, text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(text, [TIME, GAP])
    assert "--" not in str(refusal.value)

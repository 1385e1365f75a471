import numpy as np
import pytest
from numpy.testing import assert_array_equal
from support import third_party

from aeropad.physics.gas import Gas
from aeropad.tables.formats import read_table
from aeropad.tables.options import Options

PREAMBLE = "LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t,\n***End_of_Header***\t\n"


def segment(unit, rows):
    return (
        f"\t\nChannels\t2\nY_Unit_Label\t{unit}\tNewtons\t\n***End_of_Header***\t\t\t\n"
        f"X_Value\tGap\tLoad\tComment\n{rows}"
    )


@pytest.mark.parametrize(
    ("name", "count", "headers"),
    [
        (
            "decimal_comma",
            10,
            {1: "Excitation (Trigger) [Newtons]", 2: "Response (Trigger) [m/s^2]"},
        ),
        ("empty_fields", 7, {1: "Dev0/Ai0", 3: "Untitled", 7: "Dev0/Ai0 1"}),
        ("latin1_comments", 9, {1: "Pressão ABS. (MPa)", 2: "Temperatura (°C)", 3: "Volume (ml)"}),
        ("multi_x_old", 4, {1: "ax [g]", 3: "ay [g]", 5: "az [g]"}),
    ],
)
def test_real_file_gives_every_number_under_its_channel(name, count, headers):
    path = third_party(f"samples/labview/{name}.lvm")
    table = read_table(path, Options(Gas()))
    width = table.headers.index("Comment")
    lines = path.read_text("latin-1").replace(",", ".").strip("\n").splitlines()[-count:]
    expected = [[float(cell or "nan") for cell in line.split("\t")[:width]] for line in lines]
    assert_array_equal(np.column_stack([table.numbers(i) for i in range(width)]), expected)
    assert {index: table.headers[index] for index in headers} == headers


def test_segments_join_and_the_declared_decimal_mark_settles_doubts(imported):
    table = imported(
        PREAMBLE + segment("um", "\t5,125\t600,250\n") + segment("um", "\t6,500\t500\n")
    )
    assert table[["gap_um", "load_N"]].to_numpy().tolist() == [[5.125, 600.25], [6.5, 500]]


def test_a_segment_in_other_units_is_refused(refusal):
    text = PREAMBLE + segment("um", "\t5\t600\n") + segment("mm", "\t0,006\t500\n")
    assert "other channels or units" in refusal(text)


def test_a_file_with_no_samples_is_refused(refusal):
    assert "no data" in refusal(PREAMBLE + segment("um", ""))

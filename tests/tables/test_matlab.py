import sys

import numpy as np
import pytest
from support import DATA
from table_files import mat, mat_73

VECTORS = {"h_um": [5.0, 6.5], "W_N": [600, 500]}
POINTS = [[5, 600], [6.5, 500]]
# The last variable of that sample is a MATLAB object, which SciPy cannot write.
SAMPLE = (DATA / "awkward" / "with-string.mat").read_bytes()
OBJECT = SAMPLE[SAMPLE.rindex(b"\x0e\0\0\0", 0, SAMPLE.index(b"pad_name")) :]


@pytest.mark.parametrize("options", [{}, {"oned_as": "column"}, {"do_compression": True}])
def test_vectors_are_columns_and_scalars_constants(imported, options):
    table = imported(mat(VECTORS | {"ps_barg": 5, "note": "text"}, **options), supply=None)
    assert table.iloc[:, 1:4].to_numpy().tolist() == [[6.01325, 5, 600], [6.01325, 6.5, 500]]


def test_a_name_without_a_unit_needs_one(imported, refusal):
    content = mat({"h": [5e-6, 6e-6], "W_N": [600, 500]})
    assert "'h': has no unit" in refusal(content)
    assert imported(content, "--column", "gap=h [m]")["gap_um"].tolist() == [5, 6]


def test_a_matrix_is_read_by_position(imported):
    content = mat({"data": np.array([[600, 5], [500, 6], [400, 7]])})
    table = imported(content, "--column", "gap=2 [um]", "--column", "load=1 [N]")
    assert table[["gap_um", "load_N"]].to_numpy().tolist() == [[5, 600], [6, 500], [7, 400]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (mat(VECTORS | {"W_N": [1, 2, 3]}), "differ in length"),
        (mat(VECTORS | {"W_N": [1j, 2]}), "complex"),
        (mat({"a": VECTORS, "b": VECTORS}), "several structs hold numbers: 'a', 'b'"),
        (mat({}) + OBJECT.replace(b"string", b"table\0"), "only the table"),
        (mat(VECTORS)[:-10], "damaged"),
        (mat(VECTORS).replace(b"h_um\x09", b"h_um\x63"), "damaged"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(400), "'-v7'"),
    ],
    ids=["lengths", "complex", "structs", "table", "cut off", "unknown type", "version 7.3"],
)
def test_unusable_file_is_refused(refusal, content, cause):
    assert cause in refusal(content)


@pytest.mark.parametrize(
    "content",
    [
        mat({"pad": VECTORS, "rig": {"gains": [1, 2, 3]}}),
        mat({"runs": np.array([(5, 600), (6.5, 500)], [("h_um", "O"), ("W_N", "O")])}),
        mat(VECTORS) + OBJECT + OBJECT.replace(b"pad_name", b"rig_name"),
        mat_73(VECTORS | {"name": "AB"}),
        mat_73({"test": {"pad": VECTORS}}),
    ],
    ids=["struct", "array of structs", "objects", "version 7.3", "its nested struct"],
)
def test_vectors_are_found_among_other_variables(imported, content):
    assert imported(content)[["gap_um", "load_N"]].to_numpy().tolist() == POINTS


def test_sheet_chooses_a_struct(imported):
    content = mat({"a": VECTORS, "b": VECTORS | {"W_N": [9, 8]}})
    assert imported(content, "--sheet", "b")["load_N"].tolist() == [9, 8]


def test_a_matrix_of_version_73_keeps_its_rows(imported):
    content = mat_73({"data": [*POINTS, [8, 400]]})
    table = imported(content, "--column", "gap=1 [um]", "--column", "load=2 [N]")
    assert table["load_N"].tolist() == [600, 500, 400]


def test_version_73_names_the_extra_that_it_needs(refusal, monkeypatch):
    content = mat_73(VECTORS)
    monkeypatch.setitem(sys.modules, "h5py", None)
    assert 'pip install "aeropad[formats]"' in refusal(content)

import io

import numpy as np
import pytest
from scipy.io import savemat

VECTORS = {"h_um": [5.0, 6.5], "W_N": [600, 500]}


def mat(variables, **options):
    savemat(stream := io.BytesIO(), variables, **options)
    return stream.getvalue()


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
        (mat({"pad": VECTORS}), "Save each column as a variable"),
        (mat(VECTORS)[:-10], "damaged"),
        (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(400), "'-v7'"),
    ],
    ids=["lengths", "complex", "struct", "cut off", "version 7.3"],
)
def test_unusable_file_is_refused(refusal, content, cause):
    assert cause in refusal(content)

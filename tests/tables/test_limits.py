import io
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat

from aeropad.tables import limits


def test_a_file_past_the_size_limit_is_refused(refusal):
    with Path("huge.csv").open("wb") as stream:
        stream.truncate(200_000_001)
    assert "limit of 200 MB" in refusal(Path("huge.csv"))


@pytest.mark.parametrize(
    ("line", "count", "cause"),
    [
        ("5,6\n", 2_000_002, "limit of 2,000,000 rows"),
        ("5;" * 501 + "\n", 2, "limit of 500 columns"),
        ("5.5," * 20_000, 1, "limit of 50,000 characters"),
    ],
    ids=["rows", "columns", "line"],
)
def test_a_table_past_a_limit_is_refused(refusal, line, count, cause):
    assert cause in refusal(line * count)


def test_the_limit_on_cells_holds_for_text_and_matlab(refusal, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 1000)
    savemat("many.mat", {"h_um": np.ones(1001)}, do_compression=True)
    assert "limit of 1,000 cells" in refusal(Path("many.mat"))
    assert "limit of 1,000 cells" in refusal("1;2;3;4\n" * 400)


def test_a_workbook_is_judged_by_its_unpacked_size(refusal, monkeypatch):
    monkeypatch.setattr(limits, "FILE_MB", 1)
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(1_000_001))
    assert "unpacks to more than the limit of 1 MB" in refusal(stream.getvalue())

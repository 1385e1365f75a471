"""TDMS, and formats that are named though not read."""

import gzip
import io
import pickle
import sys

import numpy as np
import pytest
from table_files import archive, tdms

CHANNELS = {("Gap", "µm"): [5.0, 6.5], ("Load", "daN"): [60, 50], ("Note", ""): ["a", "b"]}


def npy():
    np.save(stream := io.BytesIO(), np.ones(3))
    return stream.getvalue()


def test_tdms_channels_are_columns_with_their_units(imported):
    table = imported(tdms(Run=CHANNELS))
    assert table[["gap_um", "load_N"]].to_numpy().tolist() == [[5, 600], [6.5, 500]]


def test_several_tdms_groups_need_a_choice(imported, refusal):
    content = tdms(First=CHANNELS, Second=CHANNELS | {("Load", "daN"): [7, 6]})
    assert "several groups hold numbers: 'First', 'Second'" in refusal(content)
    assert imported(content, "--sheet", "second")["load_N"].tolist() == [70, 60]


def test_a_tdms_file_that_is_cut_off_is_refused(refusal):
    assert "cut off" in refusal(tdms(Run=CHANNELS)[:-12])


def test_tdms_names_the_extra_that_it_needs(refusal, monkeypatch):
    content = tdms(Run=CHANNELS)
    monkeypatch.setitem(sys.modules, "nptdms", None)
    assert 'pip install "aeropad[formats]"' in refusal(content)


OTHERS = {
    "a PDF document": b"%PDF-1.7\n1 0 obj\n5 600\n",
    "a gzip archive": gzip.compress(b"h (um),W (N)\n5,600\n"),
    "a ZIP archive": archive({"table.csv": "h (um),W (N)\n5,600\n"}),
    "a Word document": archive({"word/document.xml": "<w/>"}),
    "a NumPy array": npy(),
    "a Python pickle": pickle.dumps([5, 600], protocol=4),
    "a JSON document": '[\n {"h_um": 5, "W_N": 600}\n]',
    "a web page": "<HTML><table><tr><td>5</td></tr></table>",
}


@pytest.mark.parametrize("name", OTHERS)
def test_a_format_that_is_not_read_is_named(refusal, name):
    assert name in refusal(OTHERS[name])

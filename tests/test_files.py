import json

import pandas as pd
import pytest

from aeropad import files
from aeropad.errors import InputError

TEXT = 'gap = "12 µm"\nname = "però"\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    path = tmp_path / "study.toml"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert files.read_text(path, 1) == TEXT


@pytest.mark.parametrize("content", [b"gap = 12\0 um", TEXT.encode("utf-16")[:-1]])
def test_binary_or_cut_off_text_is_refused(tmp_path, content):
    with pytest.raises(InputError, match="not a text file"):
        files.decode(content, tmp_path / "study.toml")


def test_the_size_limit_is_exact(tmp_path):
    path = tmp_path / "file"
    path.write_bytes(bytes(1_000_000))
    assert len(files.read_bytes(path, 1)) == 1_000_000
    path.write_bytes(bytes(1_000_001))
    with pytest.raises(InputError, match="limit of 1 MB"):
        files.read_bytes(path, 1)


@pytest.mark.parametrize("name", ["absent.csv", "."])
def test_an_unreadable_path_is_bad_input(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        files.read_bytes(tmp_path / name, 1)


def test_an_interrupted_write_leaves_the_old_file_and_no_draft(tmp_path):
    path = tmp_path / "map.csv"
    files.write_text(path, "old")
    with pytest.raises(KeyboardInterrupt), files.replacing(path) as stream:
        stream.write("half")
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_an_unwritable_path_is_bad_input(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be written"):
        files.write_text(tmp_path / "file" / "map.csv", "")


def test_csv_is_utf8_with_full_precision_in_a_new_folder(tmp_path):
    path = tmp_path / "new" / "table.csv"
    files.write_csv(path, pd.DataFrame({"µ": [0.1 + 0.2], "empty": [None]}))
    assert path.read_bytes() == "µ,empty\n0.30000000000000004,\n".encode()


def test_json_never_holds_nan(tmp_path):
    path = tmp_path / "model.json"
    files.write_json(path, {"unit": "µm"})
    with pytest.raises(ValueError, match="JSON"):
        files.write_json(path, {"a": float("nan")})
    assert json.loads(path.read_text("utf-8")) == {"unit": "µm"}

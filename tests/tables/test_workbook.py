import io

import openpyxl
import pytest

ROWS = [["Meato [µm]", "Carico [N]"], [5.125, 1234], [6, 500.25]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    "sheets",
    [
        {"Data": ROWS},
        {"Data": [["Pad 7, static test"], [], *([None, *row] for row in ROWS)]},
        {"Data": [["Gap", "Load"], ["µm", "N"], ["5.125", "1234"], ["6", "500.25"]]},
        {"Notes": [["No numbers here"]], "Data": ROWS},
    ],
    ids=["plain", "title and margin", "numbers as text", "a sheet of notes"],
)
def test_workbook_gives_its_numbers(imported, sheets):
    assert imported(workbook(**sheets))[["gap_um", "load_N"]].to_numpy().tolist() == ROWS[1:]


def test_several_sheets_need_a_choice(imported, refusal):
    content = workbook(First=ROWS, Second=[ROWS[0], [9, 300]])
    assert "--sheet NAME" in refusal(content)
    assert "It has 'First', 'Second'" in refusal(content, "--sheet", "Third")
    assert imported(content, "--sheet", "second")["load_N"].tolist() == [300]


@pytest.mark.parametrize("cell", ["#DIV/0!", "=B2*2"])
def test_an_error_or_a_formula_with_no_saved_value_is_not_an_empty_cell(refusal, cell):
    message = refusal(workbook(Data=[*ROWS, [7, cell]]))
    assert f"row 4, column 2 'Carico [N]': '{cell}'" in message


def test_a_stray_cell_far_from_the_table_is_refused(refusal):
    assert "limit of 500 columns" in refusal(workbook(Data=[*ROWS, {"XFD": 1}]))


def test_damaged_and_old_workbooks_are_refused(refusal):
    assert "damaged" in refusal(workbook(Data=ROWS)[:900])
    assert "Save it as .xlsx or CSV" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))

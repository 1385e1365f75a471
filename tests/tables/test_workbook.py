import re

import pytest
from support import DATA
from table_files import archive, with_sheet_xml, workbook

ROWS = [["Meato [µm]", "Carico [N]"], [5.125, 1234], [6, 500.25]]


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


def prefixed(xml):
    """As some libraries write it."""
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


def unnumbered(xml):
    return re.sub(r' r="\w+"', "", xml)


@pytest.mark.parametrize("change", [str, prefixed, unnumbered])
@pytest.mark.parametrize("cell", ["#DIV/0!", "=B2*2"])
def test_an_error_or_a_formula_with_no_saved_value_is_not_an_empty_cell(refusal, cell, change):
    message = refusal(with_sheet_xml(workbook(Data=[*ROWS, [7, cell]]), change))
    assert f"row 4, column 2 'Carico [N]': '{cell}'" in message


@pytest.mark.parametrize("change", [str, prefixed])
@pytest.mark.parametrize(
    ("column", "row", "named"), [("Z", 1048576, "row 1048576"), ("XFD", 4, "cell XFD4")]
)
def test_a_stray_cell_far_from_the_table_is_left_out(run_import, change, column, row, named):
    stray = f'<row r="{row}"><c r="{column}{row}"><v>1</v></c></row></sheetData>'
    content = with_sheet_xml(
        workbook(Data=ROWS), lambda xml: change(xml.replace("</sheetData>", stray))
    )
    outcome = run_import(content)
    assert f"left out {named}, far from the table" in outcome.err
    assert outcome.out == run_import(workbook(Data=ROWS)).out


def test_many_cells_far_from_the_table_are_refused(refusal):
    assert "limit of 500 columns" in refusal(workbook(Data=[*ROWS, *[{"XFD": 1}] * 30]))


def test_a_hidden_row_is_pointed_out(run_import):
    assert "row 3: hidden or filtered out" in run_import(workbook(hidden=[3], Data=ROWS)).err


def test_an_old_workbook_cannot_tell_an_error_from_an_empty_cell(run_import):
    outcome = run_import(DATA / "awkward" / "excel-97.xls", "--sheet", "Failed")
    assert "row 3, column 2 'W (N)': empty, or an error" in outcome.err


def test_an_open_document_spreadsheet(imported):
    def cell(value):
        if isinstance(value, str):
            return f'<table:table-cell office:value-type="string"><text:p>{value}</text:p>'
        return f'<table:table-cell office:value-type="float" office:value="{value}">'

    cells = ("".join(f"{cell(value)}</table:table-cell>" for value in row) for row in ROWS)
    rows = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f'<body><table:table table:name="Data">{rows}</table:table></body>',
    }
    assert imported(archive(members))[["gap_um", "load_N"]].to_numpy().tolist() == ROWS[1:]


def test_damaged_workbooks_are_refused(refusal):
    assert "damaged" in refusal(workbook(Data=ROWS)[:900])
    assert "one with a password" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))

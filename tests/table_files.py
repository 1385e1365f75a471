"""Small files in the formats that tables are saved in, as bytes."""

import io
import zipfile

import h5py
import numpy as np
import openpyxl
from nptdms import ChannelObject, TdmsWriter
from scipy.io import savemat


def text(rows, separator=","):
    return "".join(
        separator.join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows
    )


def workbook(merged=(), hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
        for row in hidden:
            sheet.row_dimensions[row].hidden = True
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def archive(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return stream.getvalue()


def with_sheet_xml(content, change):
    with zipfile.ZipFile(io.BytesIO(content)) as packed:
        members = {name: packed.read(name) for name in packed.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    return archive(members | {sheet: change(members[sheet].decode())})


def mat(variables, **options):
    savemat(stream := io.BytesIO(), variables, **options)
    return stream.getvalue()


def mat_73(variables):
    """HDF5 behind MATLAB's header, with each array transposed and labelled with its class."""

    def write(group, items):
        for name, value in items.items():
            if isinstance(value, dict):
                write(item := group.create_group(name), value)
                kind = "struct"
            elif isinstance(value, str):
                item = group.create_dataset(name, data=np.array([[*map(ord, value)]], "u2").T)
                kind = "char"
            else:
                item = group.create_dataset(name, data=np.atleast_2d(value).T.astype(float))
                kind = "double"
            item.attrs["MATLAB_class"] = np.bytes_(kind)

    with h5py.File(stream := io.BytesIO(), "w", userblock_size=512) as file:
        write(file, variables)
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + stream.getvalue()[128:]


def tdms(**groups):
    """Each group maps (channel, unit) to its values."""
    with TdmsWriter(stream := io.BytesIO()) as writer:
        writer.write_segment(
            [
                ChannelObject(group, name, np.array(values), {"unit_string": unit})
                for group, channels in groups.items()
                for (name, unit), values in channels.items()
            ]
        )
    return stream.getvalue()

"""NI's TDMS files, through the `formats` extra. A group of channels is a table."""

import io
from typing import Any

from aeropad.errors import InputError
from aeropad.tables import limits
from aeropad.tables.headers import with_note
from aeropad.tables.options import Options
from aeropad.tables.parts import missing_extra, only_part
from aeropad.tables.table import Table
from aeropad.tables.vectors import Arrays, table_of_vectors
from aeropad.tables.wording import quoted


def is_tdms(content: bytes) -> bool:
    return content.startswith(b"TDSm")


def read_tdms(source: str, content: bytes, options: Options) -> Table:
    try:
        from nptdms import TdmsFile
    except ImportError:
        raise missing_extra(source, "a TDMS file", "export it as CSV") from None
    try:
        file = TdmsFile.open(io.BytesIO(content))
        if file.file_status.incomplete_final_segment:
            raise EOFError
        groups = {group.name: group for group in file.groups() if _channels(group)}
        if not groups:
            raise InputError(f"{source}: no channel holds numbers. Check that it was saved.")
        group = only_part(source, "group", groups, options)
        place = f"{source}, group {quoted(group.name)}"
        arrays = _arrays(place, group)
    except InputError:
        raise
    except Exception as error:  # npTDMS raises whatever its decoder meets.
        raise InputError(
            f"{source}: a TDMS file that is damaged or cut off. Save it again, or export it as CSV."
        ) from error
    return table_of_vectors(place, arrays, options.quantities)


def _channels(group: Any) -> list[Any]:
    return [one for one in group.channels() if len(one) and one.dtype.kind in "iuf"]


def _arrays(place: str, group: Any) -> Arrays:
    channels = _channels(group)
    limits.check_size(place, columns=len(channels), cells=sum(map(len, channels)))
    return {
        with_note(channel.name, str(channel.properties.get("unit_string", ""))): channel[:]
        for channel in channels
    }

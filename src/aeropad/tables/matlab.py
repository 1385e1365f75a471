"""MATLAB files: named vectors, in the workspace or in a struct, or else one matrix."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from aeropad.errors import InputError
from aeropad.tables import limits
from aeropad.tables.mat_variables import Variables, read_variables
from aeropad.tables.options import Options
from aeropad.tables.parts import only_part
from aeropad.tables.table import Table
from aeropad.tables.vectors import named_vectors, table_of_vectors
from aeropad.tables.wording import listed, quoted


def is_matlab(path: Path, content: bytes) -> bool:
    # Version 4 has no signature, and `save -ascii` writes text under the same ending.
    is_version_4 = path.suffix.lower() == ".mat" and b"\0" in content[:4]
    return is_version_4 or (content.startswith(b"MATLAB") and content[126:128] in (b"IM", b"MI"))


def read_matlab(source: str, content: bytes, options: Options) -> Table:
    try:
        variables = read_variables(source, content)
    except InputError:
        raise
    except Exception as error:  # SciPy and h5py raise whatever their decoders meet.
        raise InputError(
            f"{source}: a damaged MATLAB file. Save it again with save(..., '-v7')."
        ) from error
    scope = _scope(source, variables, options)
    place = f"{source}, struct {quoted(scope)}" if scope else source
    table = _table(place, variables, scope, options)
    rest = [name for name, arrays in variables.arrays.items() if arrays and name != scope]
    others = [f"the struct {quoted(name)}" if name else "what is in no struct" for name in rest]
    others += variables.others
    return replace(table, skipped=(listed(others),) if others else ())


def _scope(source: str, variables: Variables, options: Options) -> str:
    """The workspace if it has vectors that are looked for, and else the struct that has."""
    scopes = variables.arrays
    named = [name for name, arrays in scopes.items() if named_vectors(arrays, options.quantities)]
    long = [name for name, arrays in scopes.items() if any(a.size > 1 for a in arrays.values())]
    found = named or long or [name for name, arrays in scopes.items() if arrays] or [""]
    if options.sheet and len(scopes) > 1:
        found = [name for name in scopes if name]
    elif "" in found:
        return ""
    return only_part(source, "struct", {name: name for name in found}, options)


def _table(place: str, variables: Variables, scope: str, options: Options) -> Table:
    arrays = variables.arrays[scope]
    matrices = [array for array in arrays.values() if array.ndim == 2]
    vectors = [array for array in arrays.values() if array.ndim == 1]
    if len(matrices) == 1 and all(len(vector) == 1 for vector in vectors):
        return _table_of_matrix(place, matrices[0])
    has_table = any(other.startswith(("the table", "the timetable")) for other in variables.others)
    if not vectors or (has_table and all(len(vector) == 1 for vector in vectors)):
        only = f", only {listed(variables.others)}" if variables.others else ""
        raise InputError(
            f"{place}: holds neither numeric vectors nor a single matrix{only}. Save each column "
            "as a variable, as in save('pad.mat', 'h_um', 'W_N'), or a table with writetable."
        )
    return table_of_vectors(place, arrays, options.quantities)


def _table_of_matrix(place: str, matrix: np.ndarray) -> Table:
    if np.iscomplexobj(matrix):
        raise InputError(f"{place}: its matrix is complex. Save its real part.")
    rows, width = matrix.shape
    limits.check_size(place, rows=rows, columns=width)
    return Table(place, ("",) * width, tuple(matrix.T.astype(float)), np.arange(rows) + 1)

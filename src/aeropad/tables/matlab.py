"""MATLAB files (.mat up to version 7). Only numeric variables are loaded."""

import io
import math
from collections import Counter

import numpy as np
from scipy.io import loadmat, whosmat

from aeropad.errors import InputError, warn
from aeropad.tables import limits
from aeropad.tables.headers import read_header
from aeropad.tables.quantities import MAP_QUANTITIES
from aeropad.tables.table import Numbers, Table
from aeropad.tables.wording import listed, quoted

_NUMERIC = {"double", "single"} | {f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64)}


def read_matlab(source: str, content: bytes) -> Table:
    """Vectors of one length as named columns, scalars as constants; or one matrix, unnamed."""
    arrays = _numeric_variables(source, content)
    matrices = [array for array in arrays.values() if array.ndim == 2]
    vectors = {name: array for name, array in arrays.items() if array.ndim == 1}
    if len(matrices) == 1 and all(len(vector) == 1 for vector in vectors.values()):
        rows, width = matrices[0].shape
        limits.check_size(source, rows=rows, columns=width)
        return Table(source, ("",) * width, tuple(matrices[0].T), np.arange(rows) + 1)
    if not vectors:
        raise InputError(
            f"{source}: holds neither numeric vectors nor a single matrix. Save each column as a "
            "variable, as in save('pad.mat', 'h_um', 'W_N'), or use writetable."
        )
    rows = _common_length(source, vectors)
    columns = {name: np.resize(v, rows) for name, v in vectors.items() if len(v) in (1, rows)}
    if left_out := [quoted(name) for name in arrays if name not in columns]:
        warn(f"{source}: left out, as not vectors of {rows} values: {listed(left_out)}.")
    return Table(source, tuple(columns), tuple(columns.values()), np.arange(rows) + 1)


def _numeric_variables(source: str, content: bytes) -> dict[str, Numbers]:
    try:
        # The listing gives the sizes without unpacking the data.
        listing = whosmat(io.BytesIO(content))
        sizes = {name: math.prod(shape) for name, shape, kind in listing if kind in _NUMERIC}
        limits.check_size(source, columns=len(sizes), cells=sum(sizes.values()))
        names = [name for name, size in sizes.items() if size and not name.startswith("__")]
        loaded = loadmat(io.BytesIO(content), variable_names=names) if names else {}
    except InputError:
        raise
    except Exception as error:  # SciPy raises whatever its decoder meets.
        raise InputError(
            f"{source}: a MATLAB file of version 7.3, or a damaged one. "
            "Save it again with save(..., '-v7')."
        ) from error
    if complex_names := [quoted(name) for name in names if np.iscomplexobj(loaded[name])]:
        raise InputError(f"{source}: {listed(complex_names)} is complex. Save its real part.")
    return {name: np.atleast_1d(loaded[name].squeeze()).astype(float) for name in names}


def _common_length(source: str, vectors: dict[str, Numbers]) -> int:
    lengths = {name: len(vector) for name, vector in vectors.items() if len(vector) > 1}
    known = {
        name: length
        for name, length in lengths.items()
        if read_header(name, MAP_QUANTITIES).names_any(MAP_QUANTITIES)
    }
    if len(set(known.values())) > 1:
        sizes = listed(f"{quoted(name)} has {length}" for name, length in known.items())
        raise InputError(
            f"{source}: the vectors differ in length ({sizes}). Save one value for each point."
        )
    rows = Counter((known or lengths or {"": 1}).values()).most_common(1)[0][0]
    limits.check_size(source, rows=rows, cells=rows * len(vectors))
    return rows

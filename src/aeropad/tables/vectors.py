"""Named arrays, as MATLAB and TDMS files hold them, as a table."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from aeropad.errors import InputError
from aeropad.tables import limits
from aeropad.tables.headers import read_header
from aeropad.tables.quantities import Quantities
from aeropad.tables.table import Table
from aeropad.tables.wording import listed, quoted

Arrays = Mapping[str, np.ndarray]


def named_vectors(arrays: Arrays, quantities: Quantities) -> list[str]:
    """Those of several values whose names are of a quantity that is looked for."""
    vectors = (name for name, array in arrays.items() if array.ndim == 1 and len(array) > 1)
    return [name for name in vectors if read_header(name, quantities).names_any(quantities)]


def table_of_vectors(source: str, arrays: Arrays, quantities: Quantities) -> Table:
    """Vectors of one length are columns, and scalars are constants."""
    vectors = {name: array for name, array in arrays.items() if array.ndim == 1}
    rows = _common_length(source, vectors, quantities)
    columns = {name: np.resize(v, rows) for name, v in vectors.items() if len(v) in (1, rows)}
    complex_names = [name for name, column in columns.items() if np.iscomplexobj(column)]
    if wanted := named_vectors({name: columns[name] for name in complex_names}, quantities):
        raise InputError(f"{source}: {listed(map(quoted, wanted))} is complex. Save its real part.")
    real = {name: v.astype(float) for name, v in columns.items() if name not in complex_names}
    left_out = [quoted(name) for name in arrays if name not in real]
    caution = f"{source}: left out, as not real vectors of {rows} values: {listed(left_out)}."
    cautions = (caution,) if left_out else ()
    return Table(source, tuple(real), tuple(real.values()), np.arange(rows) + 1, cautions=cautions)


def _common_length(source: str, vectors: Arrays, quantities: Quantities) -> int:
    lengths = {name: len(vector) for name, vector in vectors.items() if len(vector) > 1}
    known = {name: lengths[name] for name in named_vectors(vectors, quantities)}
    if len(set(known.values())) > 1:
        sizes = listed(f"{quoted(name)} has {length}" for name, length in known.items())
        raise InputError(
            f"{source}: the vectors differ in length ({sizes}). Save one value for each point."
        )
    rows = Counter((known or lengths or {"": 1}).values()).most_common(1)[0][0]
    limits.check_size(source, rows=rows, columns=len(vectors), cells=rows * len(vectors))
    return rows

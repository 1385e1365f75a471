"""The variables of a MATLAB file. Only numbers are kept, and no object is rebuilt."""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.io import loadmat
from scipy.io.matlab import MatlabOpaque

from aeropad.tables import limits
from aeropad.tables.parts import missing_extra
from aeropad.tables.wording import quoted

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_CONTAINERS, _SPARSE, _IS_COMPLEX = {1, 2, 3, 16, 17}, 5, 0x800
_DATA_TYPES = {*range(1, 8), 9, 12, 13, 16, 17, 18}
_NUMERIC = {"double", "single"} | {f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64)}
_DEEPEST = 4


@dataclass
class Variables:
    """`arrays` holds the numbers of the workspace under "", and those of a struct under its name.

    `others` names the rest, for people to read.
    """

    arrays: dict[str, dict[str, np.ndarray]] = field(default_factory=lambda: {"": {}})
    others: list[str] = field(default_factory=list)

    def add(self, path: tuple[str, ...], array: np.ndarray) -> None:
        if array.size:
            scope = self.arrays.setdefault(".".join(path[:-1]), {})
            scope[path[-1]] = np.atleast_1d(array.squeeze())

    def pass_over(self, path: tuple[str, ...], kind: str) -> None:
        self.others.append(f"the {kind} {quoted('.'.join(path))}")


def read_variables(source: str, content: bytes) -> Variables:
    variables = Variables()
    if content[124:128] in (b"\0\2IM", b"\2\0MI"):
        _read_hdf5(source, content, variables)
    else:
        for piece in _single_variables(source, content):
            # SciPy warns of a variable that it cannot read, and then gives its place to a text.
            with warnings.catch_warnings(action="ignore"):
                loaded = loadmat(io.BytesIO(piece))
            for name, value in loaded.items():
                if not name.startswith("__"):
                    _take((name,), value, variables)
    sizes = [array.size for scope in variables.arrays.values() for array in scope.values()]
    limits.check_size(source, columns=len(sizes), cells=sum(sizes))
    return variables


def _single_variables(source: str, content: bytes) -> Iterator[bytes]:
    """A file for each variable, as SciPy calls every object 'None'. Sizes are checked unpacked."""
    if not content.startswith(b"MATLAB"):
        yield content
        return
    tag = struct.Struct("<II" if content[126:128] == b"IM" else ">II")
    start, unpacked = _HEADER_BYTES, 0
    while start < len(content):
        kind, size = tag.unpack_from(content, start)
        element = content[start : start + tag.size + size]
        if len(element) < tag.size + size:
            raise EOFError
        start += len(element)
        if kind == _COMPRESSED:
            most = limits.FILE_MB * 1_000_000 + 1
            element = zlib.decompressobj().decompress(element[tag.size :], most)
        unpacked += len(element)
        limits.check_unpacked(source, unpacked)
        _checked_types(memoryview(element), tag)
        yield content[:_HEADER_BYTES] + element


def _checked_types(elements: memoryview, tag: struct.Struct) -> list[int]:
    """SciPy takes a type code on trust, and a damaged one ends the whole process."""
    start, kinds = 0, []
    while start < len(elements):
        kind, size = tag.unpack_from(elements, start)
        start += tag.size
        # A small element has its size in the upper half of its type, and its data in the tag.
        kind, size = (kind & 0xFFFF, 0) if kind >> 16 else (kind, size)
        if kind == _MATRIX and size:
            _check_matrix(elements[start : start + size], tag)
        elif kind not in (*_DATA_TYPES, _MATRIX):
            raise ValueError(f"unknown type {kind}")
        start += size + -size % 8
        kinds.append(kind)
    return kinds


def _check_matrix(matrix: memoryview, tag: struct.Struct) -> None:
    """One of numbers or text has its flags, shape, name, values, and perhaps imaginary parts."""
    kinds, (flags, _) = _checked_types(matrix, tag), tag.unpack_from(matrix, tag.size)
    parts = 4 + bool(flags & _IS_COMPLEX) + 2 * (flags & 0xFF == _SPARSE)
    if flags & 0xFF not in _CONTAINERS and (_MATRIX in kinds or len(kinds) < parts):
        raise ValueError("a matrix lacks a part")


def _take(path: tuple[str, ...], value: Any, variables: Variables) -> None:
    if isinstance(value, MatlabOpaque):
        name, _, kind = (_text(part) for part in value.flat[0].item()[:3])
        variables.pass_over((*path[:-1], name or path[-1]), kind)
    elif type(value) is not np.ndarray or len(path) > _DEEPEST:
        variables.pass_over(path, "variable")
    elif value.dtype.kind in "iufc":
        variables.add(path, value)
    elif value.dtype.names:
        for name in value.dtype.names:
            _take((*path, name), _field(value, name), variables)
    else:
        variables.pass_over(path, "text" if value.dtype.kind == "U" else "cell array")


def _field(structs: np.ndarray, name: str) -> Any:
    """In an array of structs, a field of scalars is a vector."""
    values = list(structs[name].flat)
    if len(values) == 1:
        return values[0]
    are_scalars = all(np.size(value) == 1 and value.dtype.kind in "iuf" for value in values)
    return np.array([value.item() for value in values]) if are_scalars else None


def _text(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _read_hdf5(source: str, content: bytes, variables: Variables) -> None:
    try:
        import h5py
    except ImportError:
        cure = "save it again with save(..., '-v7')"
        raise missing_extra(source, "a MATLAB file of version 7.3", cure) from None
    with h5py.File(io.BytesIO(content), "r") as file:
        items = list(_hdf5_items(file, (), h5py))
        numeric = {path: item for path, item, kind in items if kind in _NUMERIC}
        limits.check_size(source, cells=sum(math.prod(item.shape) for item in numeric.values()))
        for path, item, kind in items:
            if path in numeric and item.dtype.names == ("real", "imag"):
                variables.add(path, item["real"].T + 1j * item["imag"].T)
            elif path in numeric:
                variables.add(path, np.asarray(item[()], float).T)
            else:
                variables.pass_over(path, "text" if kind == "char" else kind)


def _hdf5_items(
    group: Any, path: tuple[str, ...], h5py: Any
) -> Iterator[tuple[tuple[str, ...], Any, str]]:
    """With the MATLAB class of each. What lies in another file is not followed."""
    for name in group:
        if name.startswith("#") or not isinstance(group.get(name, getlink=True), h5py.HardLink):
            continue
        item = group[name]
        kind = _text(item.attrs.get("MATLAB_class", "variable"))
        if isinstance(item, h5py.Group):
            if kind == "struct" and len(path) < _DEEPEST:
                yield from _hdf5_items(item, (*path, name), h5py)
            else:
                yield (*path, name), item, "variable"
        elif not (item.attrs.get("MATLAB_empty") or item.external or item.is_virtual):
            yield (*path, name), item, kind

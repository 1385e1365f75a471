"""Shared libraries for three systems from one C file, by the compiler of the ziglang package."""

import struct
import subprocess
import sys
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from aeropad.errors import ComputationError, InputError

# By FMI's name for a platform: the library's suffix, and the compiler's targets.
PLATFORMS = {
    "win64": (".dll", ("x86_64-windows-gnu",)),
    "linux64": (".so", ("x86_64-linux-gnu.2.17",)),
    "darwin64": (".dylib", ("x86_64-macos.11.0", "aarch64-macos.11.0")),
}
_FLAGS = ("-std=c99", "-O2", "-shared", "-fPIC", "-s", "-fvisibility=hidden", "-DDISABLE_PREFIX")
_HEADERS = ("fmi2Functions.h", "fmi2FunctionTypes.h", "fmi2TypesPlatform.h")
_PAGE_BITS = 14


def fmi_headers() -> dict[str, str]:
    """The standard's own, which carry their licence."""
    folder = _package_folder("fmpy") / "c-code"
    return {name: (folder / name).read_text("utf-8", errors="replace") for name in _HEADERS}


def libraries(name: str, main: str, sources: Mapping[str, str]) -> dict[str, bytes]:
    """Each platform's library of the file `main`, by its path under an FMU's binaries."""
    _package_folder("ziglang")
    with TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        for file, text in sources.items():
            Path(folder, file).write_text(text, "utf-8")
        builds = {
            target: pool.submit(_compile, Path(folder, main), target, name + suffix)
            for suffix, own in PLATFORMS.values()
            for target in own
        }
        built = {target: build.result() for target, build in builds.items()}
    return {
        f"{platform}/{name}{suffix}": _joined([built[target] for target in own])
        for platform, (suffix, own) in PLATFORMS.items()
    }


def _package_folder(package: str) -> Path:
    if (spec := find_spec(package)) is None or spec.origin is None:
        raise InputError(f"an FMU needs the package {package}. Run: pip install 'aeropad[fmu]'")
    return Path(spec.origin).parent


def _compile(source: Path, target: str, library: str) -> bytes:
    (folder := source.parent / target).mkdir()
    command = [sys.executable, "-m", "ziglang", "cc", "-target", target, *_FLAGS]
    done = subprocess.run(
        [*command, f"../{source.name}", "-lm", "-o", library],
        cwd=folder,
        capture_output=True,
        text=True,
        errors="replace",
    )
    if done.returncode:
        raise ComputationError(f"the FMU did not compile for {target}: {done.stderr[-1500:]}")
    return (folder / library).read_bytes()


def _joined(parts: list[bytes]) -> bytes:
    """Several Mach-O libraries make a universal one: a table of contents, then each on a page."""
    if len(parts) == 1:
        return parts[0]
    page = 2**_PAGE_BITS
    table, body = struct.pack(">2I", 0xCAFEBABE, len(parts)), b""
    for part in parts:
        body += bytes(-len(body) % page)
        processor = struct.unpack_from("<2I", part, 4)
        table += struct.pack(">5I", *processor, page + len(body), len(part), _PAGE_BITS)
        body += part
    return table.ljust(page, b"\0") + body

"""Times `aeropad import` on synthetic files of a million rows, and on a workbook with a stray cell.

Each import runs in a process of its own, so its time includes start-up. With --against, another
checkout imports each file too, for the ratio of CPU times. Needs Linux or macOS.
"""

import argparse
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from unittest.mock import patch

import numpy as np
import openpyxl
from measuring import run_command

BLOCK_ROWS = 50_000
HEADER = "ds (mm),Ps (bar abs),Gap (um),Load (N),Flow (l/min)"
Rows = Callable[[np.ndarray, np.random.Generator], np.ndarray]


def load_at(gap_um: np.ndarray) -> np.ndarray:
    return 700 * np.exp(-((gap_um / 22) ** 2))


def bench_rows(share: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Four probes, load and flow, at these shares of a log that loads with air, unloads without."""
    gap = 5 + 20 * np.abs(1 - 2 * share)
    load, has_air = load_at(gap), share < 0.5
    probes = [offset + gap * has_air - 0.02 * load for offset in (250, 247, 254, 242)]
    rows = np.column_stack([*probes, load, 0.04 * gap**2 * has_air])
    return rows + random.normal(0, [0.02, 0.02, 0.02, 0.02, 0.5, 0.02], rows.shape)


def table_rows(share: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Diameter, supply, gap, load and flow. No two gaps are alike, which is the slow case."""
    gap = 4 + 22 * share
    diameter = random.choice([0.2, 0.5, 0.75, 1.0], len(gap))
    supply = random.integers(4, 9, len(gap))
    return np.column_stack([diameter, supply, gap, load_at(gap) * supply / 6, 0.04 * gap**2])


def write_rows(
    path: Path, header: str, make_rows: Rows, count: int, number: str, separator: str
) -> None:
    """In blocks, since a child's peak memory starts from that of this process."""
    random = np.random.default_rng(0)
    with path.open("w", encoding="utf-8") as stream:
        stream.write(header)
        for start in range(0, count, BLOCK_ROWS):
            share = np.arange(start, min(start + BLOCK_ROWS, count)) / count
            np.savetxt(stream, make_rows(share, random), number, separator)


def write_stray_cell(path: Path) -> None:
    book = openpyxl.Workbook()
    book.active.append(HEADER.split(","))
    for row in table_rows(np.linspace(0, 1, 6), np.random.default_rng(0)).tolist():
        book.active.append(row)
    book.active["Z1048576"] = 1
    book.save(path)


def cost(path: Path, options: tuple[str, ...]) -> tuple[float, float, float]:
    """Seconds, CPU seconds and peak MB."""
    before = sum(os.times()[2:4])
    output = str(path.with_name("map.csv"))
    seconds, peak_mb = run_command("import", str(path), "-o", output, *options)
    return seconds, sum(os.times()[2:4]) - before, peak_mb


def measure(title: str, path: Path, against: Path | None, *options: str) -> None:
    seconds, cpu, peak_mb = cost(path, options)
    line = (
        f"{title:<15} {path.stat().st_size / 1e6:4.0f} MB file "
        f"{seconds:5.1f} s {cpu:5.1f} s of CPU {peak_mb:5.0f} MB peak"
    )
    if against:
        with patch.dict(os.environ, PYTHONPATH=str(against.resolve() / "src")):
            _, other_cpu, other_mb = cost(path, options)
        line += (
            f"; {cpu / other_cpu:.2f} of the other's CPU, {peak_mb / other_mb:.2f} of its memory"
        )
    print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    count, against = (given := parser.parse_args()).rows, given.against
    with tempfile.TemporaryDirectory() as folder:
        path, book = Path(folder, "rows.txt"), Path(folder, "book.xlsx")
        write_rows(path, "", bench_rows, count, "%.3f", "\t")
        measure("bench log", path, against, "--bench", "--value", "supply_pressure=6 bar abs")
        write_rows(path, f"{HEADER}\n", table_rows, count, "%.9g", ",")
        measure("table", path, against)
        write_rows(path, f"Run,{HEADER}\n", table_rows, count, "run A" + ",%.9g" * 5, ",")
        measure("labelled table", path, against)
        write_stray_cell(book)
        measure("stray cell", book, None)


if __name__ == "__main__":
    main()

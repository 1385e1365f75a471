"""Times `aeropad import` on a synthetic bench log and a synthetic table, a million rows each.

Each import runs in a process of its own, so its time includes start-up. Needs Linux or macOS.
"""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from measuring import run_command

BLOCK_ROWS = 50_000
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


def measure(title: str, path: Path, *options: str) -> None:
    seconds, peak_mb = run_command(
        "import", str(path), "-o", str(path.with_name("map.csv")), *options
    )
    print(
        f"{title:<10} {path.stat().st_size / 1e6:4.0f} MB file "
        f"{seconds:5.1f} s {peak_mb:5.0f} MB peak"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    count = parser.parse_args().rows
    with tempfile.TemporaryDirectory() as folder:
        log, table = Path(folder, "log.txt"), Path(folder, "table.csv")
        write_rows(log, "", bench_rows, count, "%.3f", "\t")
        measure("bench log", log, "--bench", "--value", "supply_pressure=6 bar abs")
        header = "ds (mm),Ps (bar abs),Gap (um),Load (N),Flow (l/min)\n"
        write_rows(table, header, table_rows, count, "%.9g", ",")
        measure("table", table)


if __name__ == "__main__":
    main()

"""Timing that the benchmarks share."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

REFERENCES = Path(__file__).parents[1] / "tests" / "data"


def best_of(repeats: int, work: Callable[[], Any]) -> tuple[float, Any]:
    """The shortest time in seconds, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def run_command(*arguments: str, cache: Path | None = None) -> tuple[float, float]:
    """Seconds, start-up included, and the peak MB of the largest process. Needs Linux or macOS."""
    environment = os.environ | ({"AEROPAD_CACHE_DIR": str(cache)} if cache else {})
    start = time.perf_counter()
    command = [sys.executable, "-m", "aeropad", *arguments]
    child = subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        sys.exit(f"aeropad {' '.join(arguments)} failed")
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)

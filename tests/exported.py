"""Runs the static model that was exported into the folder `code`, with gcc or Octave."""

import io
import subprocess
from pathlib import Path

import numpy as np
from support import tool

DRIVER = """#include <stdio.h>
#include "NAME.h"
int main(void) {
    double d, p, h, load, flow, stiffness;
    while (scanf("%lf %lf %lf", &d, &p, &h) == 3) {
        int status = NAME(d, p, h, &load, &flow, &stiffness);
        printf("%.17g %.17g %.17g %d\\n", load, flow, stiffness, status);
    }
    return 0;
}
"""


def run_c(points):
    (source,) = Path("code").glob("*.c")
    Path("driver.c").write_text(DRIVER.replace("NAME", source.stem))
    flags = "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-O2", "-Icode"
    subprocess.run([tool("gcc"), *flags, "driver.c", source, "-lm", "-o", "driver"], check=True)
    text = "\n".join(" ".join(map(repr, row)) for row in points.tolist())
    return np.loadtxt(
        io.BytesIO(subprocess.check_output(["./driver"], input=text.encode())), ndmin=2
    )


def run_matlab(points):
    (source,) = Path("code").glob("*.m")
    np.savetxt("points.txt", points)
    # Octave's own syntax is an error, as MATLAB would not take it.
    script = (
        "addpath code; p = load('points.txt'); warning('error', 'Octave:language-extension');"
        f"[f, g, k] = {source.stem}(p(:, 1), p(:, 2), p(:, 3)); [~, id] = lastwarn();"
        "warning('off', 'Octave:language-extension');"
        "fprintf('%.17g %.17g %.17g %d\\n', [f, g, k, 0 * f + strcmp(id, 'aeropad:range')]');"
    )
    output = subprocess.check_output([tool("octave-cli"), "--norc", "--quiet", "--eval", script])
    return np.loadtxt(io.BytesIO(output), ndmin=2)


RUNNERS = {"c": run_c, "matlab": run_matlab}

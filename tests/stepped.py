"""Steps the dynamic network that was exported into the folder `code`, with gcc or Octave.

Each row is a step's length and the inputs; a length of NaN starts anew. Each row of the result is
the outputs, the time and the status.
"""

import io
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
from support import tool

STRICT = ("-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror")
NAME = "aeropad_dynamic_network"
DRIVER = """#include <stdio.h>
#include "{name}.h"
int main(void) {{
    {name}_state pad;
    double v[{width}];
    while (fread(v, sizeof v, 1, stdin)) {{
        int status = v[0] != v[0] ? {name}_init(&pad, {inputs}) : {name}_step(&pad, v[0], {inputs});
        double row[] = {{{outputs}, pad.time, status}};
        fwrite(row, sizeof row, 1, stdout);
    }}
    return 0;
}}
"""
# Octave's own syntax is an error, as MATLAB would not take it. A MATLAB Function block needs a
# state whose fields keep their sizes and types.
SCRIPT = """addpath code; rows = {kind}(load('rows.txt'));
shape = @(s) structfun(@(f) {{size(f), class(f)}}, s, 'UniformOutput', false);
warning('error', 'Octave:language-extension'); nargin('{name}_init'); nargin('{name}_step');
warning('off', 'Octave:language-extension');
for k = 1:size(rows, 1)
    v = num2cell(rows(k, :)); more = cell(1, nargout('{name}_step') - 1);
    if isnan(v{{1}}), pad = {name}_init(v{{2:end}}); more{{end}} = pad.status; first = shape(pad);
    else, [pad, more{{:}}] = {name}_step(pad, v{{:}}); end
    fprintf('%.17g ', {outputs}, pad.time, more{{end}}); fprintf('\\n');
end
assert(isequal(shape(pad), first) && isa(pad.force, 'double') && isempty(lastwarn()));
"""


def step_c(rows, outputs):
    width, members = rows.shape[1], ", ".join(f"pad.{output}" for output in outputs)
    inputs = ", ".join(f"v[{k}]" for k in range(1, width))
    Path("driver.c").write_text(
        DRIVER.format(name=NAME, width=width, inputs=inputs, outputs=members)
    )
    files = "driver.c", f"code/{NAME}.c"
    subprocess.run(
        [tool("gcc"), *STRICT, "-O1", "-Icode", *files, "-lm", "-o", "driver"], check=True
    )
    found = np.frombuffer(subprocess.check_output(["./driver"], input=rows.tobytes()))
    return pd.DataFrame(found.reshape(len(rows), -1), columns=[*outputs, "time", "status"])


def step_matlab(rows, outputs, kind="double"):
    np.savetxt("rows.txt", rows)
    members = ", ".join(f"pad.{output}" for output in outputs)
    script = SCRIPT.format(name=NAME, kind=kind, outputs=members)
    text = subprocess.check_output([tool("octave-cli"), "--norc", "--quiet", "--eval", script])
    return pd.DataFrame(np.loadtxt(io.BytesIO(text), ndmin=2), columns=[*outputs, "time", "status"])


def rows_of(times, *inputs):
    return np.column_stack(np.broadcast_arrays(np.diff(times, prepend=np.nan), *inputs))


STEPPERS = {"c": step_c, "matlab": step_matlab}

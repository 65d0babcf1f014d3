import subprocess
import sys
import textwrap

import pytest

# The caps turn a hang, or a runaway allocation, into a failure.
PRELUDE = """
import os, resource
os.environ.update(MALLOC_ARENA_MAX="2", OPENBLAS_NUM_THREADS="1", POLARS_MAX_THREADS="2")
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
resource.setrlimit(resource.RLIMIT_DATA, (2 * 10**9, 2 * 10**9))
if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:4])

import numpy as np
import eddies
"""


@pytest.fixture
def capped(tmp_path):
    """Run code in a new interpreter with 2 GB and a minute of processor time; return its output."""
    pytest.importorskip("resource")

    def run(*parts):
        code = "\n".join([PRELUDE, *map(textwrap.dedent, parts)])
        done = subprocess.run(
            [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run

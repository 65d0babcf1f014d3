"""Benchmarks of eddies beside its peers. See docs/benchmarks.md."""

import sys
from pathlib import Path

# The plain-Python reference is one of the peers.
sys.path.append(str(Path(__file__).parent.parent / "tests"))

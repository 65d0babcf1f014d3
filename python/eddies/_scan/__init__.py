"""Search across the values of a parameter, and tell which scales to trust."""

from eddies._scan.api import scan
from eddies._scan.grid import PercolationScan
from eddies._scan.result import Scale, Scan

__all__ = ["PercolationScan", "Scale", "Scan", "scan"]

"""Reproduce the papers' tables, ours beside theirs, and draw their main figures."""

import sys
from pathlib import Path

from benches.command import load_suites, parser_for, report

PAPERS = ("hypergraphs", "stability", "bipartite", "multilayer", "percolation")


def main() -> int:
    parser = parser_for("benches.papers", __doc__, PAPERS)
    parser.add_argument(
        "--figures", type=Path, default="figures", metavar="FOLDER", help="default: figures"
    )
    options = parser.parse_args()
    suites = load_suites("benches.papers", options.suites or PAPERS)
    return report(suites, options, figures=options.figures)


if __name__ == "__main__":
    sys.exit(main())

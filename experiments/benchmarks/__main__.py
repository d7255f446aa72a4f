"""Run the benchmarks named on the command line, or all, and write their results to docs/benchmarks/."""

import os
import sys
from pathlib import Path

PARTS = ("checking", "speed", "fronts")
FOLDER = Path("docs/benchmarks")

if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before NumPy loads: every solver gets one core
    from experiments.benchmarks import checking, fronts, speed

    for part in sys.argv[1:] or PARTS:
        if part not in PARTS:
            sys.exit(f"unknown benchmark {part!r}; choose from {', '.join(PARTS)}")
        {"checking": checking, "speed": speed, "fronts": fronts}[part].run(FOLDER)

"""Write paper_figures/, or the folder given, from real runs. No stored run is reused."""

import sys
import tempfile
import time
from pathlib import Path

from experiments.paper import remark, runs, scaling, tables
from experiments.paper.gallery import Gallery
from wcc.studies import StudyResults, run_study

STUDIES = Path(__file__).parent.parent / "studies"


def main(folder: Path) -> None:
    gallery, started = Gallery(folder), time.monotonic()

    def study(name: str) -> StudyResults:
        print(f"{time.monotonic() - started:4.0f} s  experiments/studies/{name}.toml", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            results = run_study(STUDIES / f"{name}.toml", scratch, plots=False)
        if not results.ok:
            sys.exit(str(results))
        return results

    tables.add(gallery)
    remark.add(gallery)
    scaling.add_staircase(gallery, study("staircase"))
    scaling.add_random_families(gallery, study("random-families"))
    scaling.add_dimension(gallery, study("dimension"))
    scaling.add_expansion(gallery, study("expansion"))
    runs.add_tightness(gallery, study("tightness"))
    runs.add(gallery)
    gallery.write_index()
    print(f"{time.monotonic() - started:4.0f} s  done: see {folder / 'README.md'}")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "paper_figures"))

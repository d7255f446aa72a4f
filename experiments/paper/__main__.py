"""Write paper_figures/, or the folder given, from real runs. Only NOMAD's points are recorded ones."""

import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from experiments.paper import (
    comparisons,
    concepts,
    front,
    literal,
    literature,
    pictures,
    rates,
    remark,
    runs,
    scaling,
    sharp,
    tables,
    worst_cases,
)
from experiments.paper.gallery import Gallery
from wcc.studies import StudyResults, run_study

STUDIES = Path(__file__).parent.parent / "studies"
DRAWN_FROM = {
    "random-families": scaling.add_random_families,
    "dimension": scaling.add_dimension,
    "expansion": scaling.add_expansion,
    "tightness": runs.add_tightness,
    "forcing": comparisons.add_forcing,
    "peers": comparisons.add_peers,
    "staircase": scaling.add_staircase,
}


def study(name: str) -> StudyResults:
    with tempfile.TemporaryDirectory() as scratch:
        return run_study(STUDIES / f"{name}.toml", scratch, plots=False)


def main(folder: Path) -> None:
    gallery, started = Gallery(folder), time.monotonic()
    print(f"Writing {folder}/ from real runs; this takes about ten minutes on two cores.", flush=True)

    def tell(part: str) -> None:
        print(f"{time.monotonic() - started:4.0f} s  {part}", flush=True)

    queue = ThreadPoolExecutor(1)  # the studies keep every core busy while this thread draws
    done: dict[str, StudyResults] = {}
    try:
        finished = queue.map(study, DRAWN_FROM)
        for module in (tables, literature, literal, remark, runs, rates, sharp, front, pictures, concepts, worst_cases):
            module.add(gallery)
            tell(module.__name__.replace(".", "/") + ".py")
        for (name, draw), results in zip(DRAWN_FROM.items(), finished, strict=True):
            if not results.ok:
                sys.exit(str(results))
            draw(gallery, results)
            done[name] = results
            tell(f"experiments/studies/{name}.toml")
    finally:
        queue.shutdown(cancel_futures=True)
    scaling.add_headline(gallery, done["staircase"], done["random-families"])
    gallery.write_index(first="headline")
    print(f"Done: see {folder / 'README.md'}")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "paper_figures"))

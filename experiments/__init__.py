"""Study files, example problems, benchmarks, and the scripts behind paper_figures/."""

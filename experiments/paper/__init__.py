"""The tables and figures of paper_figures/. `make paper` runs this package."""

"""An external program as the objective: its input, its output, and running it."""

"""Measurements of speed, memory and statistical coverage. `make bench` runs them."""

"""A total: a number of fish that keeps its meaning on every page and in every file."""

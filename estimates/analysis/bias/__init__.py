"""The bias profile: tests of whether tagging and recovery sampled the run evenly."""

"""Adipose clips and coded wire tags, and the hatchery contribution that they imply."""

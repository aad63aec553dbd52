"""A run that is still arriving: where it stands among other years, and where it is heading."""

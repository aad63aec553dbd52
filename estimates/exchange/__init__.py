"""A season's results in other agencies' columns."""

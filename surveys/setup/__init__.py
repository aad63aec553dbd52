"""Setting up streams, reaches and seasons."""

"""Pages that show stored results. None of them computes an estimate."""

"""One module for each chapter of the report, or for one subject within a chapter."""

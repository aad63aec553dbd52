"""What was observed: records, their checks, entry pages, and files in and out."""

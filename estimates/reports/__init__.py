"""From results to tables and charts, and from those to pages and files."""

"""A population across the years: its series, comparisons, tables and charts."""

"""Browsing and correcting records, data quality, and the crew's day."""

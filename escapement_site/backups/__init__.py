"""Backups: one zip of every table, the same from SQLite and from PostgreSQL."""

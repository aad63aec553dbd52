"""Importing files in the browser."""

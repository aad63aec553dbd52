"""The REST API for results."""

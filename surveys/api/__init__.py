"""The REST API for records, and its tokens."""

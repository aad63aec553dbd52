"""The words for a total."""

"""The populations' pages, what approved seasons give them, and the year-end table."""

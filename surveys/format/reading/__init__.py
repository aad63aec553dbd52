"""One tolerant reader for files as people save them. It says what it assumed, and asks when unsure."""

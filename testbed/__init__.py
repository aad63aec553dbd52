"""Real PostgreSQL, Redis and Escapement processes on loopback, for tests and benchmarks."""

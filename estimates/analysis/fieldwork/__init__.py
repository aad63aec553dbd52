"""What the crews saw: counts and their corrections, effort, periods and irregular records."""

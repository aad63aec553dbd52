"""From a season's data frames and plan to typed results."""

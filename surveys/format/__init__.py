"""The season folder as data frames and a plan. Nothing here needs Django."""

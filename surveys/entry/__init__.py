"""Field entry: the offline sheets and their sync."""

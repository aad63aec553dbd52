"""The review pack: what a biometrician needs in order to recompute the recommended estimate in R."""

"""Planning next season's tags and surveys."""

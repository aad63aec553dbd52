"""People, programs and roles."""

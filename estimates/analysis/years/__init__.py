"""The other years of a season's populations: their records, goals and broods."""

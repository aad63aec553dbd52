"""The analyst's desk: edit the plan, see its effect, adopt it."""

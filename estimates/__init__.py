"""What follows from the records: estimators, analysis, reports and sign-off."""

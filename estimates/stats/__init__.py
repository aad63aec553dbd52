"""Estimators and tests on plain numbers and arrays."""

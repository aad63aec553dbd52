"""Escapement: settings, accounts and the `escapement` command."""

__version__ = "0.3.0"

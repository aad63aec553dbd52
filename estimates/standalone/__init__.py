"""Estimates from a bare table or file of histories, with no season: what two commands read and print."""

"""The in-season bulletin: each running population of a program, as a page, a PDF and in the API."""

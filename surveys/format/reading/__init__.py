"""One reader for files as people save them.

A file becomes sheets of text (`sheets`). `proposing` makes a `Recipe` for a sheet, and holds every guess.
`applying` follows a recipe to records, and guesses nothing. `reader.read_table` does one and then the other.
"""

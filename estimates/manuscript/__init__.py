"""The manuscript's page, its editor, its comments, its sign-off and the history of its text."""

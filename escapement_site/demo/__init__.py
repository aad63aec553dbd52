"""The demo: example seasons, and a sign-in that asks for no password. Only its own settings load it."""

"""The command `tk`, and what only it needs."""

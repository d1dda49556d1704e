"""How `tk` ends."""

SUCCESS, RUN_TIME_ERROR, WRONG_USE, COMPILE_ERROR, INTERRUPTED = 0, 1, 2, 3, 130


class UsageError(Exception):
    """Wrong use of `tk`, or a file that cannot be read."""

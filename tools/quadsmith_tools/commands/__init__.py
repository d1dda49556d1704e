"""One module for each command of `tk`, with `add_arguments` and `run`."""

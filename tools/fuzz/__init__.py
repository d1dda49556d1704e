"""Feeds Quadsmith damaged programs and object files. Run `python -m tools.fuzz --help`."""

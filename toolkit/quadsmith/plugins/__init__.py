"""Finds and loads plugins: a name, a suffix or a path goes in, and a `Dialect` comes out."""

"""Checks the nodes that have a value. In goes a node; out comes a value with its type."""

"""Checks the nodes that act. In goes a node; out come statements, or none after an error."""

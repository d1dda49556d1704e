"""Checks the nodes that give names their meaning. In goes a node; out come symbols in scopes."""

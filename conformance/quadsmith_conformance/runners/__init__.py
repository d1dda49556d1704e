"""Runs a case on our engines or on a command: a case goes in, and its outcomes come out."""

"""The state of one run: a program, limits and streams go in, and a `Machine` comes out."""

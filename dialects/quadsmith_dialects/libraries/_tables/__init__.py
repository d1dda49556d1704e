"""Reads a table as spreadsheets save it. Text goes in, and columns of cells or numbers come out."""

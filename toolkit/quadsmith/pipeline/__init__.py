"""Joins the stages: source goes in; diagnostics, a verified program and its outcome come out."""

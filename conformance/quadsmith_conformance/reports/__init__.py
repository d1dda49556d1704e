"""Words results: outcomes go in; tables, JSON and explanations of failures come out."""

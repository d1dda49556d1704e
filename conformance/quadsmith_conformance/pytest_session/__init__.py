"""A run of the suite under pytest: settings go in; items, reports and an exit status come out."""

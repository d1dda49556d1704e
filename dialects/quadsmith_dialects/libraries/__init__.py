"""Built-ins that any dialect can take into its library."""

"""The case format: TOML files go in, and cases with their expectations come out."""

"""The five languages that come with Quadsmith, and libraries for any dialect."""

"""The arithmetic behind the numeric built-ins: lists or NumPy arrays go in, numbers come out."""

"""Makes a dialect ready: a `Dialect` goes in, and comes out validated, with parser and library."""

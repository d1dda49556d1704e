"""What a plugin writes: grammar, builder, cube and built-ins go in, and a `Dialect` comes out."""

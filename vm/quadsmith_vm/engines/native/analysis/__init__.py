"""What the whole program says about calls, references and loops. In go quads; out come facts."""

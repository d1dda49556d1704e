"""The drawing behind the plots: numbers go in, and charts come out."""

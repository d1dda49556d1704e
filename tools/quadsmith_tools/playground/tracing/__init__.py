"""A run goes in, quad by quad. Out comes a trace, which the page replays in either direction."""

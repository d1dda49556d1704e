"""The intermediate representation: quads or an object file go in, a verified program comes out."""

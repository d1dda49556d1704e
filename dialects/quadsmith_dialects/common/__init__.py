"""What the shipped dialects share besides built-ins: builder methods, formats, address layouts."""

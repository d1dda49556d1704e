"""What compiled code runs on. In goes LLVM IR; out comes code, linked to a run and its routines."""

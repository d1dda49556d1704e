"""The ways in which `tk` shows a program and its run. Each is imported only when asked for."""

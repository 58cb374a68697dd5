"""The command line: a thin layer over the Python calls, one module per command."""

"""One module per fitted form. Every module here is found and loaded by itself."""

"""One module per equation form. Every module here is found and loaded by itself."""

"""A correlation for other programs. Each exporter gives the text, and sentences on what it left out."""

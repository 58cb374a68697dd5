"""Quantities, units, temperature scales, datasets and their readers."""

"""Figures: declared in recipes or made by default, planned as plain data, then drawn."""

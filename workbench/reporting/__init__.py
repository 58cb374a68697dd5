"""Figures, tables, reports and exports."""

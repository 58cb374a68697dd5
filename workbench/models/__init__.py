"""Equation forms, state solvers and the correlation file."""

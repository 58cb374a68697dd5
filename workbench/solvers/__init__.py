"""Numerical methods. They see residuals, Jacobians and constraints, and no fluids."""

"""Deviations, statistics, the audit, physical checks and grid-point means."""

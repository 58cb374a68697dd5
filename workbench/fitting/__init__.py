"""Recipes, weights, anchors and the fitters."""

"""Equilibrium paths of any elastic system: critical points, their kinds, and the branches from them."""

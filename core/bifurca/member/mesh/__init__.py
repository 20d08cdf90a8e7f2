"""A member on one mesh: its unknowns, its matrices and its loads."""

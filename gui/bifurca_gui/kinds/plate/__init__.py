"""The workbench of skew plates."""

"""A result in words, tables and charts."""

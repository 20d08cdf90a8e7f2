"""Frozen, validated descriptions of what is to be solved."""

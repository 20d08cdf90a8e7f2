"""Analyses made of many solves."""

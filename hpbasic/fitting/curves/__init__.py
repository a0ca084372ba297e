"""Fits one formula to a table."""

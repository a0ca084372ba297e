"""Reads tables of numbers, as replies to INPUT or as a whole, and writes variables as CSV."""

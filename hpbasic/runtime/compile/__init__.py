"""Turns the tree of each line into closures, which are called steps."""

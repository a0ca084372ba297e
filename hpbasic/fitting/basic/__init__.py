"""Writes BASIC programs from shared routines, and runs them."""

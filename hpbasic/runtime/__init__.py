"""The interpreter and the keyboard commands."""

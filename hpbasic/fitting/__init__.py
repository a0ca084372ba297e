"""Least squares: a formula or a REGRESS file becomes a BASIC program, which the emulator runs."""

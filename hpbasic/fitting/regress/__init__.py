"""Runs the parameter files of the REGRESS program (J. R. Wolberg, version 4.26)."""

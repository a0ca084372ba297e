"""HP 9830 BASIC, digit for digit."""

__version__ = "0.1.0"

"""The arithmetic of the HP 9830's firmware, digit for digit."""

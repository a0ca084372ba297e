"""What the statements and functions of each option ROM do."""

"""What the statements and functions of the basic machine do."""

"""What the machine does with typed lines, commands and keys."""

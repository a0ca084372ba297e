"""From the bytes of a file to plain text."""

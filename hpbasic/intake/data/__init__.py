"""Tables of numbers, read as replies to INPUT."""

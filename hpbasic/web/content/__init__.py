"""What the page is given before Python has loaded: its files, examples and lessons."""

"""One declaration for each statement, grouped by ROM."""

"""The nodes that a parsed line is made of, and the notation that declares them."""

"""Text to tree and back: lexer, grammar, nodes, listing and tape tokens."""

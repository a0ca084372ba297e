"""How numbers become printed text, and how typed replies become numbers."""

"""Where digits are lost: explain, compare and sweep."""

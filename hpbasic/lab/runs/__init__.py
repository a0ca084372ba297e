"""Running one program in several arithmetics."""

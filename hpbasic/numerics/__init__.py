"""The arithmetics and their matrix kernels."""

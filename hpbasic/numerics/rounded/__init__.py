"""The arithmetics that round correctly: binary:N, decimal:N and double."""

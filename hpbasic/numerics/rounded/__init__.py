"""The arithmetics that round each exact result once: binary:N, decimal:N and the IEEE formats."""

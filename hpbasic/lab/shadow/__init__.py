"""The true value beside each computed one, and the account of errors."""

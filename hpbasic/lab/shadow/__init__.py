"""A run in which every value has a shadow, its true value, and an account of its error."""

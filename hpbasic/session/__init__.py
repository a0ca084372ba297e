"""A person at the keyboard, for any front end."""

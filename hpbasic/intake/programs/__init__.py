"""Listings in program files, in documents and on cassettes."""

"""Listings and data as people have them."""

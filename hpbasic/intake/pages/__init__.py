"""Listings in PDF files and in images of printed pages."""

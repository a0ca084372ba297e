"""Printer, display, keyboard, plotter and cassette."""

"""Printer, display, keyboard, plotter, cassettes and disc. They know nothing of BASIC."""

"""Undo the faults that scanning leaves in a listing."""

"""The version of hpbasic."""

__version__ = "0.1.0"

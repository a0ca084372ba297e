"""The version of hpbasic."""

__version__ = "0.2.0"

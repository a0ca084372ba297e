"""Formulas: reading them, differentiating them and evaluating them. They know no BASIC."""

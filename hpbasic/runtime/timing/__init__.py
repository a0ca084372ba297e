"""Estimating how long the 9830's processor would take. A plain run imports none of this."""

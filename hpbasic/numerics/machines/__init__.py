"""The arithmetics of other machines of the 9830's period, one file for each machine."""

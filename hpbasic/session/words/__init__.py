"""The commands that a session adds to those of the machine, such as LOAD, VARS and HELP."""

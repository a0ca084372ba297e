"""What the machine holds: programs, variables, COM and the stacks of a run."""

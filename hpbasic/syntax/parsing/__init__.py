"""From the text of a line to its tree, or to the error number that the firmware gives."""

"""One module for each command of `hpbasic`."""

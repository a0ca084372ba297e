"""`hpbasic web`: the page served from this computer."""

"""`hpbasic web --export`: the page as a static site that brings its own Python."""

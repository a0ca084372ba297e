"""The page: one front end, which reaches Python on this computer or in the browser."""

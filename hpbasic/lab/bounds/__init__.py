"""True values: arithmetic with error bounds, repeated at higher precisions until they are tight."""

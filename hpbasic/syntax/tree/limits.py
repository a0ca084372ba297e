"""How large the parts of a line may be."""

LAST_LINE = 9999
LINE_WIDTH = 80  # of the machine's keyboard buffer, and of a listed line
DIGITS = 12  # that the machine keeps of a literal
MAX_EXPONENT = 99
MAX_BOUND = 256
MAX_STRING = 255

# Ours, not the machine's. Its 80 characters hold a tree of under 60 levels, and a walk that
# spends a few Python frames on each of MAX_DEPTH levels stays far from the recursion limit.
MAX_LENGTH = 2000
MAX_DEPTH = 120

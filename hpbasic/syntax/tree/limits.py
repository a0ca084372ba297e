"""How large the parts of a line may be."""

LAST_LINE = 9999
LINE_WIDTH = 80  # of the machine's keyboard buffer, and of a listed line
DIGITS = 12  # that the machine keeps of a literal
MAX_EXPONENT = 99
MAX_BOUND = 256
MAX_STRING = 255

# These two limits are hpbasic's own. The machine's 80 characters nest under 60 deep, and a walk
# that spends a few Python frames on each level stays far from Python's recursion limit.
MAX_LENGTH = 2000
MAX_DEPTH = 120

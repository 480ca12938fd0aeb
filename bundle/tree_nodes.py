"""The columns of `links`, which has a row for each node of a tree. The bundle's format fixes their order."""

# The column of covariates that the node tests; −1 on a leaf.
COLUMN = 0
# The child for a value at or below the threshold, for one above it, and for a missing one.
LEFT = 1
RIGHT = 2
MISSING = 3
LINKS_A_NODE = 4

"""The colours of charts, in every format."""

# After Okabe and Ito, so that colour-blind readers can tell the lines apart.
PALETTE = ("#0b5c94", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#444444", "#8c6d31")

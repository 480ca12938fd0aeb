"""The tables that describe the panel, and show how each law holds."""

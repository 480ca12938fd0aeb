"""What the compiled simulator stands on: the laws and pay grids as flat arrays, and one draw from a law."""

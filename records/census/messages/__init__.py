"""The errors, the notices and the reasons for setting a row aside, when a census is read."""

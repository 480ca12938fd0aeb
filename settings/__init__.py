"""The one model behind flags, study keys and the keyword arguments of public functions. Private.

Each subject has its module. `base` holds what they share, `flag_values` and `toml_values` the types of their values,
and `messages` the wording of each refusal. docs/settings.md is written from these models.

Nothing here imports a numerical library: `sojourn --help` is built from these models.
"""

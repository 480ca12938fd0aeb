"""Why a setting is refused, in English and French: one module for each subject.

A validator raises one of these errors, which is a clause with no full stop. `Settings.parse` then puts the name and the
value of the setting before it. An error about several settings lists them in the order in which its text names them.
"""

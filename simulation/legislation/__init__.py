"""Legal parameters, as dated files with their references.

Each row of a file in data/ has a standing: verified, derived or unconfirmed.
"""

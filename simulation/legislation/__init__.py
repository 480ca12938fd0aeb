"""Legal parameters, as dated files with their references. Each row has a standing: verified, derived or unconfirmed."""

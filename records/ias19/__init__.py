"""The tables that an IAS 19 basis names: a yield curve, rates by age, and scales of indemnities."""

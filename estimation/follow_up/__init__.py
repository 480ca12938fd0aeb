"""The yearly follow-up: last year's laws against this year's records."""

"""The records of pension schemes: cases, earnings histories, pensioners and yearly flows."""

"""The records of pension schemes: people who claim, earnings histories, members, pensioners and economic paths."""

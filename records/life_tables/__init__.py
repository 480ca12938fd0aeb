"""Life tables that a user supplies."""

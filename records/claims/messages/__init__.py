"""What the readers of claims tell the user: errors, notices, and the reasons for setting a row aside."""

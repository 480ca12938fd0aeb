"""The French general scheme."""

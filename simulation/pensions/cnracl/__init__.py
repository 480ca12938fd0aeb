"""The CNRACL, the scheme of territorial and hospital civil servants."""

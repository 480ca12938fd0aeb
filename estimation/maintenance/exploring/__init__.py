"""The claims of a maintenance fit, counted for explore.html. See docs/explorer.md."""

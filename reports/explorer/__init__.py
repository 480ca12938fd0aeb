"""explore.html: one offline page on which to filter and regroup the experience behind a fit. See docs/explorer.md."""

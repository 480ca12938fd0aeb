"""The sums behind explore.html, for any subject, with small groups hidden. See docs/explorer.md."""

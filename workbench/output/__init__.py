"""Where results go: the folder and its ledger, and the console."""

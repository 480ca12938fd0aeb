"""`sojourn init`: recognising a user's files, and writing a first study."""

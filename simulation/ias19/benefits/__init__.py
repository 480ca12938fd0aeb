"""What each plan promises to each person, with what chance, and when it is paid. Nothing here is discounted."""

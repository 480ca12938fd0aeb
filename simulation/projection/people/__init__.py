"""The people of a projection: members, entrants, their careers and their deaths. No legislation changes their draws."""

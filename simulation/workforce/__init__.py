"""What the workforce laws of a bundle predict for each employee."""

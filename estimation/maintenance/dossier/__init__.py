"""What a certification dossier calculates: description, segmentation, validation, comparisons and checks."""

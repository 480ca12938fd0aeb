"""The study behind a certification dossier: description, segmentation, validation and checks."""

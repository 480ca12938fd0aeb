"""The sections that only a certification dossier has."""

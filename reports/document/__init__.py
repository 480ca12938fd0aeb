"""The document model, its charts, and one renderer for each format."""

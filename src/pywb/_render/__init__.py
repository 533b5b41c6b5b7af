"""The formats of a summary. They know no analysis, and run no inference."""

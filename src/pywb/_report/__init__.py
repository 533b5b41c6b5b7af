"""A result as one HTML file: `page` says what it holds, `markup` writes it, and the rest fill it."""

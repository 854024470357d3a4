"""From a syntax tree to Python, checking names and types on the way."""

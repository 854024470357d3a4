"""From files to a syntax tree: tokens, the preprocessor and the grammar."""

"""Hosts for the client: each gives it a screen, keys and a link. Import the one that you need."""

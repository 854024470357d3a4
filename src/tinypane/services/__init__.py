"""What the server serves: the interface, and the presenters that put pages of widgets behind it."""

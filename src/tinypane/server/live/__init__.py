"""What a server does for live apps: it shares their values, runs their tasks and pushes their pages."""

"""What a compiled program runs on."""

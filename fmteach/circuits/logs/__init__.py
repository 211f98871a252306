"""Check the move log that an FM program prints. Start with `replay`."""

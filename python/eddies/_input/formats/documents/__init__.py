"""The formats in JSON."""

"""What the parts of a neutral form mean. Each question is answered in one file."""

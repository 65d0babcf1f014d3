"""The papers' tables and main figures, reproduced. One module for each paper."""

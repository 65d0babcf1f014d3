"""A reader for each format, which gives a neutral form and registers its own evidence."""

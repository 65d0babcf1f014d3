"""Write results, flows and data in the format that a file's extension names."""

from eddies._write.formats import check, extension_of, is_picture, options_of, save, save_covered

__all__ = ["check", "extension_of", "is_picture", "options_of", "save", "save_covered"]

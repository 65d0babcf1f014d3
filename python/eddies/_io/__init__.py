"""Files: readers, writers and saved results. Importing a writer registers its format."""

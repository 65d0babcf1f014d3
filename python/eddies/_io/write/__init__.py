"""Write results, flows and data. Importing a writer registers its formats."""

from eddies._io.write import documents, expanded, hif, sections, tables, trees

__all__ = ["documents", "expanded", "hif", "sections", "tables", "trees"]

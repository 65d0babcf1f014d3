"""Write results, flows and data. Importing a writer registers its formats."""

from eddies._output import documents, expanded, graphs, hif, newick, sections, tables, trees

__all__ = ["documents", "expanded", "graphs", "hif", "newick", "sections", "tables", "trees"]

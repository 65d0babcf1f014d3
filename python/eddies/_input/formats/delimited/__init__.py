"""Delimited text, and a workbook's sheet: tables, link lists, hyperedges, contacts and matrices."""

"""The objects of each library as neutral forms. No library is imported for that."""

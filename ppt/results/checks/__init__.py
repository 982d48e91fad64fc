"""The checkers of a document's fields, whoever wrote it."""

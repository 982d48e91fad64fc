"""What the public functions return, and the documents that record it."""

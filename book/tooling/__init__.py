"""What builds the book from its notebooks. It is not part of the installed library."""

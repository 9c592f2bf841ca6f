"""Reading a domain file, and finding its mistakes."""

"""Skills as text: named, shown as lessons, written to a file and taken in from one."""

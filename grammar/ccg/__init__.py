"""A combinatory categorial grammar and its chart parser. Nothing here knows English, or frames."""

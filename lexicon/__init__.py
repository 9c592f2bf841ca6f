"""Words: their forms, classes, synonyms, kinds and spelling. Internal: the public names are in `showtell`."""

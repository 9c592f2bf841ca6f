"""What a line most likely means, given what the dialogue expects, where the grammar cannot read it whole."""

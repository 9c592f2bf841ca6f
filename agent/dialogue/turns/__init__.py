"""Turn-taking: the dialogue's state, exchanges and their stack, the journal and the stop word."""

"""A way in for language-model agents, over the Model Context Protocol."""

"""The web console, the HTTP API and the ways in from Rasa. Nothing here is imported until it is used."""

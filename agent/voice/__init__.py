"""The way in by voice: sound to text for the agent, and its answers to sound. It needs the `voice` extra."""

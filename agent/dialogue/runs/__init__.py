"""What a run of a skill really did: its record, the steps left out of it, and the branches that its fixes become."""

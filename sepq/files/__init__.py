"""Floor 2: reading plants and writing results."""

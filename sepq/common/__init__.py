"""Floor 2: where the shipped files are, reading a plain plant, and writing a file safely."""

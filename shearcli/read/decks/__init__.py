"""What a deck's cells name: standard sections, and strands."""

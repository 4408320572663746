"""A force table as a source of forces: cases, diagrams, stations and their states."""

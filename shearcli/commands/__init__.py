"""What each command computes, and nothing else."""

"""One run of any command: its options, inputs, threads and provenance."""

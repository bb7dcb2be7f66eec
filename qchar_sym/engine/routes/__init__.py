"""Which algorithm answers a question, and why its answer is right."""

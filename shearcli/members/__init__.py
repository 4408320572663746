"""Members in, rows out: a schedule and a force table become sections for the models."""

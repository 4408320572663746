"""From the states of any source to rows for the models, and back to one result a member."""

"""A slow, plain second implementation of whole members and load ratings, written from the manual.

It shares only the assessment of an ordinary row with the product. It knows the true loads, checks
dense stations and every position of a vehicle, and so finds where a shortcut gives a false pass.
`python -m tests.referee` runs a large sample.
"""

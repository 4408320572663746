"""Accounts for all that was not read, or may have been misread."""

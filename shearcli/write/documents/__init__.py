"""Calculation sheets and reports, with their formulas and drawings."""

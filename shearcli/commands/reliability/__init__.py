"""Reliability indices and the calibration of γ_v. docs/reliability.md has the method."""

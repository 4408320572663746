"""How safe is a beam, and which γ_v reaches a target? docs/reliability.md has the method."""

"""What each member is, from its schedule: its rows, its zones and its two faces."""

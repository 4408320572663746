"""From cells to a table: its header, columns and rows."""

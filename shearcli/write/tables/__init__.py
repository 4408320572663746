"""Tables as files: CSV, XLSX, JSON and others."""

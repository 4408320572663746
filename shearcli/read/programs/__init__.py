"""Force tables as analysis programs export them. Each YAML file here is one program's layout."""

"""An instance as tables: its settings, and one for each list."""

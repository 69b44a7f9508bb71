"""What every layer shares. Imports nothing else of ours."""

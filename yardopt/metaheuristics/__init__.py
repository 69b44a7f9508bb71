"""The papers' population methods, each written once over a batch cost function."""

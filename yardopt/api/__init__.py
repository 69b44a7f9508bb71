"""The functions behind `import yardopt`."""

"""The methods and strategies of Ma et al. (2022)."""

"""The methods of Zhou et al. (2026), section 5, as baselines."""

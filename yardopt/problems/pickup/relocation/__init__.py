"""The fewest relocations of one bay: `sites` for many at once, and `deep` for a hard one."""

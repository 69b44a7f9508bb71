"""Planning group by group, as a terminal must."""

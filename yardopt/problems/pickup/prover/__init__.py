"""An exact method for small instances: a dynamic programme over the jobs in order of start."""

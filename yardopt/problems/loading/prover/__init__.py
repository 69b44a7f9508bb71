"""The branch and bound. It plans the yard forwards from time 0, and the quay backwards from the end."""

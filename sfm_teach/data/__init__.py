"""The Trajectories table, and the files it comes from and goes to."""

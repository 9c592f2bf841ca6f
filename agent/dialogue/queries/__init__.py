"""The person's questions to the robot."""

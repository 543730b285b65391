"""One scripted session for each activity."""

"""What travels: frames, commands, refusals and the state that screens see."""

"""What never changes: the track plan, the line file, the route table and the drawing."""

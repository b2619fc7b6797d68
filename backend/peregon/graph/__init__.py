"""The timetable and the executed train graph."""

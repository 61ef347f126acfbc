"""Each phase of a flash: its properties with their sources and intervals, and a warning where one is poor."""

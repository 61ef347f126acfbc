"""Many compounds, streamed over processes."""

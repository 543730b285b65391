"""Lab Streaming Layer: the streams that Evoke takes and those that it publishes."""

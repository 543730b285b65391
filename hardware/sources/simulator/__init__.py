"""A simulated subject, who watches the markers and answers in EEG."""

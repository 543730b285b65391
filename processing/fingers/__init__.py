"""Movement regression: continuous targets, such as the flexion of fingers, from band powers."""

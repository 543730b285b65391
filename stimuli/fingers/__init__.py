"""A hand that cues which finger to flex, and one that shows what was decoded."""

"""Icons, sounds, translations and key layouts."""

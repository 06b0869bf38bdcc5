"""What every other package stands on: errors, limits, languages, files and progress."""

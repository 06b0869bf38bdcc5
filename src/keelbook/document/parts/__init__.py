"""Each kind of thing in the Record, composed as blocks."""

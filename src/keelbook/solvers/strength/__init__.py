"""The hull girder: its still-water loads, and the members of its sections."""

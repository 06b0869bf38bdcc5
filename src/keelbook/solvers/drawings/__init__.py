"""Illustrators: the shapes of drawings that take more than a rule file can say."""

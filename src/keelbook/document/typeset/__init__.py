"""Mathematics for print: one presentation tree, and thin writers over it."""

"""What ClassNK Part C Ch 15 and its guidance add to UR S11's shear and buckling."""

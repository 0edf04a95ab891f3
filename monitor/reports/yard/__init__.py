"""What goes to the yard: a package with sketches, and a workbook to quote on."""

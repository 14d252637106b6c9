"""Take the cells of a field through the stages in blocks, one cell to a lane."""

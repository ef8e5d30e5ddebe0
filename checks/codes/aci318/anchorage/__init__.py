"""Development, splices and bends, by chapter 25."""

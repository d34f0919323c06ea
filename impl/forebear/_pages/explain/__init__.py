"""The page that draws the construction for one forest."""

"""The pages of HTML that Forebear draws."""

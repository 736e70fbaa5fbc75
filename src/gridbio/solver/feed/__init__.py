"""What a whole plant must pay to gather its feed, which a sliver of it does not."""

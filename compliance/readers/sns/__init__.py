"""The Bureau's SNS databases, as SpaceCap writes them, to broadcasting-satellite filings."""

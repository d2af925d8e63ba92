"""Broadcasting-satellite filings and link budgets."""

"""Results to text, data formats, figures and reports."""

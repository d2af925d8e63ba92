"""Results as text, JSON, JUnit, SARIF, CSV and GIS files."""

# The whole project is checked, since a change to one file can alter another's verdict.
# To narrow it, give the hook its own args, such as [register, filings].
- id: itu-compliance
  name: check radio filings against ITU criteria
  entry: compliance check
  args: [.]
  language: python
  pass_filenames: false
  files: (?i)\.(csv|tsv|tab|txt|dat|xlsx|xlsm|xls|ods|json|jsonl|ndjson|toml|t11|geojson|gxt|adf)$

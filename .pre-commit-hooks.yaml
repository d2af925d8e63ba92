# The whole project is checked, since a change to one file can alter another's verdict.
# To narrow it, give the hook its own args, such as [register, filings].
- id: itu-compliance
  name: check radio filings against ITU criteria
  entry: compliance check
  args: [.]
  language: python
  pass_filenames: false
  # No pattern of files would do: pre-commit matches none against a deleted file, and a notice can have any name.
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"

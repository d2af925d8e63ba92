"""The sheets of a workbook, in any format, read as a spreadsheet program shows them.

1. ``load`` turns a file into sheets, with a module for each format.
2. ``choice`` finds the sheet that holds the table, and accounts for the others.
3. ``sheet_table`` names its columns, and applies number formats and merged cells to its rows.
"""

"""Any table, from text, a workbook, a vector file or memory, to checked columns."""

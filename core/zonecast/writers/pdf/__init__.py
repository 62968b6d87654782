"""The PDFs, set with ReportLab: the sheet of a contour, and longer documents."""

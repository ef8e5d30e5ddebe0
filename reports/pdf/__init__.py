"""The report as a PDF to sign, set with typst."""

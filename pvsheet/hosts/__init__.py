"""Excel with xlwings, xlwings Lite and LibreOffice."""

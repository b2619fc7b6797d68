"""An engineering calculation as JSON, text, a workbook or a drawing, and its tables read in."""

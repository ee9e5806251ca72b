"""The case file's forms. They are the report form's, saving through `casework.services`."""

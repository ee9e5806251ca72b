"""The import in the browser: upload, columns, values, preview, and what came of it."""

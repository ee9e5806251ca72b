"""Indexes that Django's own cannot express for both databases."""

from typing import Any

from django.db import models
from django.db.backends.ddl_references import Statement, Table

#: `Coalesce("deaths", -1)` would send its -1 as a parameter, which SQLite matches to no index.
KNOWN_DEATHS = models.Func(
    "deaths", template="COALESCE(%(expressions)s, -1)", output_field=models.IntegerField()
)

_TRIGRAMS = """DO $$ BEGIN
    CREATE EXTENSION IF NOT EXISTS pg_trgm;
    CREATE INDEX %(name)s ON %(table)s USING gin (%(column)s gin_trgm_ops);
EXCEPTION WHEN insufficient_privilege OR undefined_file OR feature_not_supported OR undefined_object
    THEN RAISE WARNING 'Without the extension pg_trgm, searching a large register is slow.';
END $$"""


class SubstringIndex(models.Index):
    """For `contains` on the last of its fields.

    PostgreSQL indexes that field's trigrams, if it has pg_trgm and may install it. SQLite gets a
    plain index of all the fields, which is quicker to read through than the table.
    """

    def create_sql(self, model: Any, schema_editor: Any, using: str = "", **options: Any) -> Any:
        if schema_editor.connection.vendor != "postgresql":
            return super().create_sql(model, schema_editor, using, **options)
        quote, column = schema_editor.quote_name, model._meta.get_field(self.fields[-1]).column
        table = Table(model._meta.db_table, quote)
        return Statement(_TRIGRAMS, name=quote(self.name), table=table, column=quote(column))

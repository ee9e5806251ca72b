from django.db import connection

from accidents.models import Accident


def test_postgresql_without_trigrams_does_without_the_search_index(postgresql, db):
    def has_index():
        return index.name in connection.introspection.get_constraints(cursor, "accidents_accident")

    index = next(index for index in Accident._meta.indexes if index.name == "accident_search")
    with connection.cursor() as cursor, connection.schema_editor() as editor:
        assert has_index()
        cursor.execute("DROP EXTENSION pg_trgm CASCADE")
        # The extension's operators are out of reach, as on a server that has not got it.
        cursor.execute("CREATE SCHEMA elsewhere; CREATE EXTENSION pg_trgm SCHEMA elsewhere")
        editor.add_index(Accident, index)
        assert not has_index()

"""Two of PostgreSQL's defaults that suit the register badly. An administrator's choice stands."""

from django.db.backends.base.base import BaseDatabaseWrapper

ADVICE = {
    # The default is for spinning disks, and has wide rows read where an index holds the answer.
    "random_page_cost": "1.1",
    # Compiling a count takes longer than it saves.
    "jit": "off",
}


def advise_planner(connection: BaseDatabaseWrapper, **_: object) -> None:
    if connection.vendor == "postgresql":
        connection.connection.execute(
            "SELECT set_config(name, advised, false) "
            "FROM pg_settings JOIN unnest(%s::text[], %s::text[]) AS advice (name, advised) "
            "USING (name) WHERE source = 'default'",
            [list(ADVICE), list(ADVICE.values())],
        )

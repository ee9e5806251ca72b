from accidents.importing.models import Import


def install() -> None:
    """At every start and command, so that an upload nobody came back for does not stay."""
    if Import.objects.stale().exists():
        from accidents.importing import services  # only now, since it loads every reader

        services.discard_stale_files()

def test_a_damaged_page_is_named_by_the_site_and_both_health_checks(site):
    [(page,)] = site.query("SELECT rootpage FROM sqlite_master WHERE name = 'accidents_accident'")
    [(size,)] = site.query("PRAGMA page_size")
    site.query("PRAGMA wal_checkpoint(TRUNCATE)")
    with (site.home / "noupath.sqlite3").open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)

    ended = site.run("health")

    assert (ended.returncode, "The database is damaged" in ended.stderr) == (1, True)
    (site.home / "database-damaged").unlink()
    site.start("--no-worker")
    answer = site.ask("/accidents/1/")
    assert (answer.status, "restore the last backup" in answer.text) == (503, True)
    assert site.ask("/healthz").status == 503

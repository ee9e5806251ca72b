from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from noupath.accounts.models import Office
from noupath.snapshot import snapshot


def test_a_snapshot_neither_sees_nor_delays_a_write(transactional_db):
    def write():
        Office.objects.create(name="Barishal river port")
        connection.close()

    with snapshot(), ThreadPoolExecutor(1) as pool:
        before = Office.objects.count()
        pool.submit(write).result(timeout=20)
        assert Office.objects.count() == before
    assert Office.objects.count() == before + 1

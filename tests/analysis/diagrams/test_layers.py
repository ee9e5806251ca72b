import itertools
import random

from analysis.diagrams.layers import Box, lay_out


def test_no_boxes_overlap_and_every_arrow_joins_its_own_even_in_a_loop():
    chance, keys = random.Random(3), list("abcdefghij")
    for _ in range(20):
        edges = chance.sample(list(itertools.permutations(keys, 2)), chance.randint(0, 16))
        layout = lay_out(dict.fromkeys(keys, Box(20, 20, 10)), edges, 5, 20)
        for (x, y), (other_x, other_y) in itertools.combinations(layout.centres.values(), 2):
            assert abs(x - other_x) >= 40 or abs(y - other_y) >= 10
        assert all(20 <= x <= layout.width - 20 for x, _y in layout.centres.values())
        for edge, route in zip(edges, layout.routes, strict=True):
            for key, (x, y) in zip(edge, (route[0], route[-1]), strict=True):
                assert (x, abs(y - layout.centres[key][1])) == (layout.centres[key][0], 5)

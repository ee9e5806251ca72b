"""Files damaged at random, for the readers' fuzz tests."""

import random
import re

ODD = [
    b"",
    b'"',
    b"{",
    b"}",
    b"(",
    b")",
    b";",
    b"|",
    b"/*",
    b"%",
    b"<",
    b"-1",
    b"1e999",
    b"nan",
    b"0",
]


def damaged(data, count):
    chance, words = random.Random(8), re.findall(rb"[\w.]+|\s+|.", data, re.DOTALL)
    for _ in range(count):
        copy = list(words)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(copy))
            end = at + chance.choice([0, 1, 1, 1, 20])
            copy[at:end] = chance.choice(
                [[chance.choice(ODD)], [chance.choice(words)], copy[at:end] * 2]
            )
        yield b"".join(copy)

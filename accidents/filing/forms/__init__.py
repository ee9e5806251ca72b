"""One form for each kind of page. None writes: each hands its answers to `accidents.services`."""

#!/usr/bin/env python
from noupath.cli import main

if __name__ == "__main__":
    main()

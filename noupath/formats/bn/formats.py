from noupath.formats.en.formats import *  # noqa: F403

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from accidents.places.reading import Location, Locator
from noupath.commands import NoupathCommand


class Command(NoupathCommand):
    help = "Read the district, upazila and river from places as people write them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("texts", nargs="*", metavar="TEXT", help="a place, in quotes")
        parser.add_argument("--file", type=Path, help="a UTF-8 file with one text a line")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, **options: Any) -> None:
        if not options["texts"] and not options["file"]:
            raise CommandError("Give at least one text, or a file of them with --file.")
        texts = [*options["texts"], *(_lines(options["file"]) if options["file"] else [])]
        locator = Locator()
        found = [(text, locator.locate(text)) for text in texts]
        if options["json"]:
            self.print_json({"places": [location.as_json(text) for text, location in found]})
        else:
            for text, location in found:
                self.stdout.write(f"{text}: {_in_words(location)}")


def _lines(path: Path) -> list[str]:
    try:
        content = path.read_bytes()
        is_utf16 = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        return content.decode("utf-16" if is_utf16 else "utf-8-sig").splitlines()
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        raise CommandError(f"{path} is not UTF-8 text. Save it as UTF-8.") from error


def _in_words(location: Location) -> str:
    known = {"district": location.district, "upazila": location.upazila, "river": location.river}
    parts = [f"{kind} {value}" for kind, value in known.items() if value]
    if location.candidates:
        parts.append("perhaps " + " or ".join(map(str, location.candidates)))
    return "; ".join(parts) or "not found"

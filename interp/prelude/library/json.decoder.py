"""The names that CPython defines here."""

from json import JSONDecodeError, JSONDecoder

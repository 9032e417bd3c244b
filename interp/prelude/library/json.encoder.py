"""The name that CPython defines here."""

from json import JSONEncoder

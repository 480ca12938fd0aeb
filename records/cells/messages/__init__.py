"""Why a header, a date or a number cannot be read without the user's word, in English and French."""

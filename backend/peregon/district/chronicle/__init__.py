"""The journal's records as sentences, in English and in Russian."""

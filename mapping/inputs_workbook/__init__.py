"""NAME.inputs.xlsx: the settings as questions and tables, for those who would rather not write TOML."""

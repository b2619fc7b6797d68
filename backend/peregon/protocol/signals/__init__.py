"""Signal tables (ТС and ТУ): a post's objects and commands as groups of eight bits."""

"""A simulated caller, who knows only an address and what the prompts say."""

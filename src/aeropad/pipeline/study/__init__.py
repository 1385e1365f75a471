"""Study files: `reading` finds and parses one, `schema` checks it, and `Study` is the result."""

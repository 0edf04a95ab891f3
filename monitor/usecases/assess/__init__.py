"""A ship as she was known on a day: her parts, her hull girder and her verdict."""

"""How every page is rendered: users' text is escaped, and a misspelled variable is an error."""

import jinja2


def templates_of(package: str) -> jinja2.Environment:
    """The templates in the package's folder `templates`."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(package),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["commas"] = "{:,}".format
    return environment

"""What every command needs of typer beyond its settings: no flag dropped in silence, and no Python types in the help.

Recent versions of typer have their own copy of click, so its contexts and parameters have no type that we can name.
"""

# ruff: noqa: ANN401

from copy import copy
from typing import Any

from typer.core import TyperArgument, TyperCommand, TyperGroup, TyperOption

from forebear._errors import quoted


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Parse as usual, but refuse a flag that takes one value and was given several. typer would keep the last."""
        rest = super().parse_args(ctx, list(args))
        for flag, values in self._values_given(ctx, args):
            distinct = list(dict.fromkeys(flag.process_value(ctx, value) for value in values))
            if len(distinct) > 1 and flag.secondary_opts:
                ctx.fail(f"{flag.opts[0]} and {flag.secondary_opts[0]} contradict each other; give one of them")
            if len(distinct) > 1:
                ctx.fail(f"{flag.opts[0]} takes one value, and was given {' and '.join(map(quoted, distinct))}")
        return rest

    def _values_given(self, ctx: Any, args: list[str]) -> list[tuple[TyperOption, list[object]]]:
        """Each flag that takes one value, with all that it was given: a copy of the command lets it be repeated."""
        lenient = copy(self)
        lenient.params = list(map(copy, self.params))
        for each in lenient.params:
            each.multiple = isinstance(each, TyperOption)
        given = lenient.make_parser(ctx).parse_args(list(args))[0]
        flags = [each for each in self.params if isinstance(each, TyperOption) and not each.multiple]
        return [(flag, given[flag.name]) for flag in flags if flag.name in given]

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """The usage line after the command's name, with each argument's metavar as it is written."""
        arguments = [each for each in self.params if isinstance(each, TyperArgument)]
        return ["[OPTIONS]", *(f"{each.metavar}" if each.required else f"[{each.metavar}]" for each in arguments)]

    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types(super().get_params(ctx))


class Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return _without_types(super().get_params(ctx))


def _without_types(parameters: list[Any]) -> list[Any]:
    """The parameters, changed so that the help shows no `<bool>` for a flag and no `<list[Path]>` for an argument."""
    for parameter in parameters:
        if isinstance(parameter, TyperArgument) or parameter.is_flag:
            parameter.display_type_rich = lambda ctx: None  # typer has no setting for it; older ones never call this
    return parameters

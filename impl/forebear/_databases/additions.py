"""What stands beside the table: its settings, its tiers, a B-tree and the two views.

Each is made again if it is missing or out of date. Whatever else has one of their names is the user's, and is refused.
"""

from forebear._databases.engines.interface import Engine, Name, Relation
from forebear._databases.naming import beside
from forebear._databases.settings import OWN_LABEL, Settings
from forebear._databases.views import TIER_COLUMNS, Views, tier_rows
from forebear._errors import InputError, quoted

_SETTINGS_TYPES = {"syncs": "bigint", "forebear_settings": "text"}
_TIERS_TYPES = dict.fromkeys(TIER_COLUMNS, "bigint")


class Additions:
    """Looks at what is there. `settings` are those of the last sync, or None if there was none."""

    def __init__(self, engine: Engine, table: Name) -> None:
        self._engine, self._table = engine, table
        self.names = beside(engine, table)
        self._found = {name: found for name in self.names if (found := engine.find(name))}
        for name, found in self._found.items():
            if not self._is_ours(name, found):
                raise InputError(
                    f"sync needs the name {quoted(name.name)}, which is taken by something that it does not know as "
                    "its own; rename that or drop it"
                )
        self.settings = self._read_settings() if self.names.settings in self._found else None

    def due(self, settings: Settings, *, has_new_columns: bool) -> list[Name]:
        """Return what must be written. `has_new_columns` says that the labels or the depths get a new column."""
        names, old = self.names, self.settings
        due = [names.settings] if settings != old else []
        if self._tier_rows() != set(tier_rows(settings.decoder)):
            due.append(names.tiers)
        reads_others = has_new_columns or old is None or old.columns_in_views != settings.columns_in_views
        for name in [names.b_tree] * self._engine.has_b_trees + [names.descendants, names.ancestors]:
            found = self._found.get(name)
            if reads_others or not found or not self._engine.rests_on(found, self._table, settings.id_column):
                due.append(name)
        return due

    def count_sync(self) -> None:
        """Write to one row, so that of two transactions that cannot see each other's changes only one commits."""
        if self.settings:
            self._engine.run(f"UPDATE {self._engine.spelled(self.names.settings)} SET syncs = syncs + 1")

    def clear_the_way(self, due: list[Name], settings: Settings) -> None:
        """Take from the table what would keep its columns from changing, and is due to be made again."""
        engine, names = self._engine, self.names
        if names.b_tree in due and names.b_tree in self._found:
            engine.run(f"DROP INDEX {engine.spelled(names.b_tree)}")
        for view in (names.descendants, names.ancestors):
            if view in due and view in self._found and engine.find(self._table):
                engine.replace_view(view, Views(engine, self._table, names.tiers, settings).placeholder())

    def make(self, due: list[Name], settings: Settings) -> None:
        engine, names = self._engine, self.names
        if names.settings in due:
            self._empty(names.settings, _SETTINGS_TYPES)
            engine.insert(names.settings, dict(zip(_SETTINGS_TYPES, [[1], [settings.to_json()]], strict=True)))
        if names.tiers in due:
            self._empty(names.tiers, _TIERS_TYPES)
            columns = zip(*tier_rows(settings.decoder), strict=True)
            engine.insert(names.tiers, dict(zip(TIER_COLUMNS, map(list, columns), strict=True)))
            engine.analyze(names.tiers)
        if names.b_tree in due:
            engine.create_b_tree(names.b_tree, self._table, settings.columns_in_views)
            engine.analyze(self._table)
        views = Views(engine, self._table, names.tiers, settings)
        for view, query in (names.descendants, views.descendants()), (names.ancestors, views.ancestors()):
            if view in due and view in self._found:
                engine.replace_view(view, query)
            elif view in due:
                engine.run(f"CREATE VIEW {engine.spelled(view)} AS {query}")

    def _is_ours(self, name: Name, found: Relation) -> bool:
        if name == self.names.settings:
            return found.kind == "table" and found.types.keys() == _SETTINGS_TYPES.keys()
        if self.names.settings not in self._found:
            return False
        if name == self.names.tiers:
            return found.kind == "table" and found.types.keys() == _TIERS_TYPES.keys()
        if name == self.names.b_tree:
            return found.kind == "index" and next(iter(found.types), None) in (OWN_LABEL, "label")
        return found.kind == "view" and self._engine.rests_on(found, self.names.tiers)

    def _read_settings(self) -> Settings:
        [texts] = self._engine.read(self._found[self.names.settings], ["forebear_settings"])
        try:
            return Settings.from_json(texts[0] if len(texts) == 1 else None)
        except InputError as error:
            raise InputError(f"{quoted(self.names.settings.name)} {error}") from None

    def _tier_rows(self) -> set[tuple[int, ...]]:
        if self.names.tiers not in self._found:
            return set()
        return set(self._engine.run(f"SELECT {', '.join(TIER_COLUMNS)} FROM {self._engine.spelled(self.names.tiers)}"))

    def _empty(self, table: Name, types: dict[str, str]) -> None:
        if table in self._found:
            self._engine.run(f"DELETE FROM {self._engine.spelled(table)}")
        else:
            self._engine.create_small(table, types)

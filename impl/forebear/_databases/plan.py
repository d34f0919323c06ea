"""What a sync is going to do to the table itself. It is worked out in full before anything is written."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from forebear._databases.engines.interface import Cells, Engine, Name, Relation, quote
from forebear._databases.settings import Settings


@dataclass
class Plan:
    name: Name
    table: Relation | None
    """None if it is yet to be made."""
    settings: Settings
    types: Mapping[str, str]
    """The type that each column of ours must have."""
    dropped: Collection[str] = ()
    deleted: Cells = field(default_factory=list)
    """The ids of rows."""
    updated: Mapping[str, Cells] = field(default_factory=dict)
    inserted: Mapping[str, Cells] = field(default_factory=dict)
    """These two have the ids among their columns."""

    @property
    def new_columns(self) -> list[str]:
        """The columns that are missing or have the wrong type, and so start empty."""
        return [title for title, declared in self.types.items() if not has_column(self.table, title, declared)]

    @property
    def counts(self) -> tuple[int, int, int]:
        """The numbers of rows to insert, update and delete."""
        key = self.settings.id_column
        return len(self.inserted.get(key, ())), len(self.updated.get(key, ())), len(self.deleted)

    def carry_out(self, engine: Engine) -> None:
        self._define(engine)
        inserted, updated, deleted = self.counts
        if deleted:
            engine.delete(self.name, self.settings.id_column, self.deleted)
        if updated:
            engine.update(self.name, self.settings.id_column, self.updated)
        if inserted:
            engine.insert(self.name, self.inserted)

    def _define(self, engine: Engine) -> None:
        if self.table is None:
            key = self.settings.id_column
            engine.create_marked(self.name, {**self.types, key: f"{self.types[key]} NOT NULL PRIMARY KEY"})
            return
        for title in self.dropped:
            engine.alter(self.name, f"DROP COLUMN {quote(title)}")
        for title in self.new_columns:
            if title in self.table.types:
                engine.retype(self.name, title, self.types[title])
            else:
                engine.alter(self.name, f"ADD COLUMN {quote(title)} {self.types[title]}")


def has_column(table: Relation | None, title: str, declared: str) -> bool:
    return table is not None and table.types.get(title) == declared

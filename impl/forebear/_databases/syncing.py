"""One sync: lock the table, work out what differs, write that, and read it back."""

from typing import TypedDict

from forebear._databases.additions import Additions
from forebear._databases.copied_table import CopiedTable
from forebear._databases.engines import engine_for
from forebear._databases.engines.interface import Engine, Name, Relation
from forebear._databases.naming import table_meant
from forebear._databases.own_table import OwnTable
from forebear._databases.request import Request
from forebear._databases.settings import Settings
from forebear._errors import InputError, quoted
from forebear._index.index import Index
from forebear._labeling.labeling import Labeling


class Summary(TypedDict):
    table: str
    views: list[str]
    id_column: str
    parent_column: str | None
    nodes: int
    depth: int
    bits: int
    room_left: float | None
    inserted: int
    updated: int
    deleted: int
    defined: list[str]
    changed: bool


def sync(
    connection: object,
    table: str,
    *,
    id_column: str | None = None,
    parent_column: str | None = None,
    bits: int | None = None,
    index: Index | Labeling | None = None,
    check: bool = False,
) -> Summary:
    """Bring a table's labels up to date, under the views `TABLE_descendants` and `TABLE_ancestors`.

    `connection` is one of psycopg 3, sqlite3 or duckdb. If it has a transaction open, the sync is part of that and is
    not committed. Otherwise the sync is a transaction of its own. `table` is a name, or `schema.name`.

    The first sync adds two columns to the table, and remembers `id_column`, `parent_column` and `bits`, which is 31 by
    default. Later ones write only the rows that differ. With an `index`, the table is instead created from it, or made
    equal to it. With `check`, nothing is written. Time and memory are about linear in the size of the table.

    Returns the dict that `forebear sync --json` prints. Raises InputError for a cycle, a missing parent, a repeated id
    or a name that is taken, and passes on the errors of the driver. After an error, nothing of the sync is left.

    >>> import sqlite3
    >>> database = sqlite3.connect(":memory:")
    >>> _ = database.execute("CREATE TABLE parts AS SELECT 1 AS id, NULL AS parent UNION SELECT 2, 1")
    >>> sync(database, "parts")["updated"]
    2
    >>> database.execute("SELECT ancestor FROM parts_ancestors WHERE descendant = 2 ORDER BY distance").fetchall()
    [(2,), (1,)]
    >>> database.close()
    """
    index = index.to_index() if isinstance(index, Labeling) else index
    return sync_as_asked(connection, Request(table, id_column, parent_column, bits, index, check, will_recur=True))


def sync_as_asked(connection: object, request: Request) -> Summary:
    engine = engine_for(connection)
    with engine.transaction(writes=not request.check):
        name = table_meant(engine, request.table, may_be_new=request.index is not None)
        try:
            table = _table(engine, name, locked=not request.check)
            additions = Additions(engine, name)
            old = _settings_that_apply(engine, table, additions.settings, has_index=request.index is not None)
            rows: OwnTable | CopiedTable
            if request.index is not None:
                rows = CopiedTable(engine, name, table, old, request.index)
            elif table:
                rows = OwnTable(engine, table, old, request)
            else:
                raise InputError("it has just been dropped")
            return _carried_out(engine, rows, additions, check=request.check)
        except InputError as error:
            raise InputError(f"the table {quoted(name.name)}: {error}") from None


def _table(engine: Engine, name: Name, *, locked: bool) -> Relation | None:
    """Return the table, or None if there is none. What is locked is looked at again, since it may have changed."""
    found = engine.find(name)
    if found is None and locked:
        engine.lock(name, exists=False)
        found = engine.find(name)
    if found and found.kind != "table":
        raise InputError("it is no ordinary table, but a view or the like")
    if found and locked:
        engine.lock(name, exists=True)
        return engine.find(name)
    return found


def _settings_that_apply(
    engine: Engine, table: Relation | None, settings: Settings | None, *, has_index: bool
) -> Settings | None:
    """Return the settings, unless they are left from an earlier table of this name. Refuse the wrong kind of table."""
    is_copied = bool(table and settings and settings.is_copied and engine.is_marked(table.name))
    if table and has_index and not is_copied:
        raise InputError("it was not made from an index, and sync overwrites no table of yours; give another name")
    if is_copied and not has_index:
        raise InputError("it was made from an index, and has no parents of its own; sync it from an index again")
    return settings if table and settings and settings.is_copied == is_copied else None


def _carried_out(engine: Engine, rows: OwnTable | CopiedTable, additions: Additions, *, check: bool) -> Summary:
    plan, settings = rows.plan, rows.plan.settings
    due = additions.due(settings, has_new_columns=not set(plan.new_columns).isdisjoint(settings.columns_in_views))
    changes_table = bool(any(plan.counts) or plan.new_columns or plan.dropped)
    if not check:
        if changes_table or due or engine.may_miss_commits:
            additions.count_sync()
        additions.clear_the_way(due, settings)
        plan.carry_out(engine)
        if changes_table and (table := engine.find(plan.name)) and (wrong := rows.first_wrong_row(table)):
            raise InputError(
                f"{wrong} is not as it was written, so the sync is undone; "
                "a trigger or rule may have changed it, or the database may take two of the ids for one"
            )
        additions.make(due, settings)
    inserted, updated, deleted = plan.counts
    columns = [f"{plan.name.name}.{title}" for title in [*plan.new_columns, *plan.dropped]]
    return Summary(
        table=plan.name.name,
        views=[additions.names.descendants.name, additions.names.ancestors.name],
        id_column=settings.id_column,
        parent_column=settings.parent_column,
        nodes=rows.nodes,
        depth=rows.depth,
        bits=settings.decoder.bits,
        room_left=rows.room_left,
        inserted=inserted,
        updated=updated,
        deleted=deleted,
        defined=(columns if plan.table else [plan.name.name]) + [name.name for name in due],
        changed=changes_table or bool(due),
    )

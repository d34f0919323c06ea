"""The parser's handlers for tags and text. They only take notes, which are then worked out in bulk."""

from collections.abc import Callable
from xml.parsers import expat

from forebear._readers import limits
from forebear._readers.xml.values import MARK, Values


class Tags:
    """For each start tag since the last `clear`: its name, its offset, and how many end tags came before it."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.offsets: list[int] = []
        self.ends_before: list[int] = []
        self.ends: list[str] = []
        # These three stay empty unless values are kept. See Values.add_attributes and Values.add_text.
        self.pairs: list[str] = []
        self.pair_ends: list[int] = []
        self.text: list[str] = []

    def clear(self) -> None:
        for notes in vars(self).values():
            notes.clear()

    def listen(self, parser: expat.XMLParserType, values: Values, when_many: Callable[[], None] | None) -> None:
        """Each option has a handler of its own, so that nobody pays for it who does not use it."""
        names, offsets, ends_before, ends = self.names, self.offsets, self.ends_before, self.ends
        pairs, pair_ends, text = self.pairs, self.pair_ends, self.text

        def start(name: str, attributes: list[str]) -> None:
            names.append(name)
            offsets.append(parser.CurrentByteIndex)
            ends_before.append(len(ends))

        def start_with_values(name: str, attributes: list[str]) -> None:
            start(name, attributes)
            pairs.extend(attributes)
            pair_ends.append(len(pairs))
            text.append(MARK)

        def end_with_text(name: str) -> None:
            ends.append(name)
            text.append(MARK)

        note = start_with_values if values.wants_attributes or values.wants_text else start

        def start_within_limit(name: str, attributes: list[str]) -> None:
            note(name, attributes)
            if when_many and len(names) > limits.MOST_ENTITY_ELEMENTS:
                when_many()

        parser.StartElementHandler = start_within_limit if when_many else note
        parser.EndElementHandler = end_with_text if values.wants_text else ends.append
        if values.wants_text:
            parser.buffer_text = True
            parser.CharacterDataHandler = text.append

"""How studies, models and results show themselves at a prompt and in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from html import escape


class Displayed(ABC):
    @abstractmethod
    def _headline(self) -> str: ...

    def _facts(self) -> Mapping[str, str]:
        return {}

    def _cautions(self) -> Sequence[str]:
        return ()

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._headline()}>"

    def __str__(self) -> str:
        facts = self._facts()
        width = max(map(len, facts), default=0)
        rows = (f"{label:<{width}}  {value}".rstrip() for label, value in facts.items())
        return "\n".join([self._headline(), *rows, *(f"Caution: {c}" for c in self._cautions())])

    def _repr_html_(self) -> str:
        rows = "".join(
            f'<tr><th style="text-align:left">{escape(label)}</th>'
            f'<td style="text-align:left">{escape(value)}</td></tr>'
            for label, value in self._facts().items()
        )
        cautions = "".join(f"<p><b>Caution:</b> {escape(c)}</p>" for c in self._cautions())
        return f"<div><p><b>{escape(self._headline())}</b></p><table>{rows}</table>{cautions}</div>"

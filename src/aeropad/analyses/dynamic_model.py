"""A dynamic network as Python users get it. Nothing here needs a mesh or a fit."""

from pathlib import Path

from aeropad.files import write_text
from aeropad.lumped.dynamic.network import NAME, DynamicNetwork
from aeropad.results.network_file import network_text
from aeropad.results.notebook import Displayed
from aeropad.results.summary import percent


class DynamicModel(Displayed):
    """Get one from `reduce` or `load_model`, and give it to `simulate` or `export`."""

    name = NAME

    def __init__(self, network: DynamicNetwork) -> None:
        self._network = network

    @property
    def valid_range(self) -> dict[str, tuple[float, float]]:
        return dict(vars(self._network.valid))

    @property
    def cautions(self) -> list[str]:
        return list(self._network.cautions)

    @property
    def errors(self) -> dict[str, float]:
        """The worst that were measured against the finite elements, by quantity."""
        return dict(self._network.errors)

    def save(self, path: str | Path) -> None:
        write_text(Path(path), network_text(self._network))

    def _headline(self) -> str:
        return f"{self.name}: {self._network.valid.describe()}"

    def _facts(self) -> dict[str, str]:
        errors = {f"Error in {name}": percent(error) for name, error in self.errors.items()}
        return {"Study": self._network.study, "Pad": self._network.pad} | errors

    def _cautions(self) -> list[str]:
        return self.cautions

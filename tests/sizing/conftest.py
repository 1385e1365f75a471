import pytest

import aeropad


@pytest.fixture(scope="session")
def disc():
    """The quickest pad that can hammer: one pocket, in the middle of a disc."""
    return aeropad.load_study(
        {
            "name": "disc",
            "pad": {"shape": "circle", "diameter": "40 mm"},
            "feed": {
                "restrictor": "orifice",
                "holes": {"positions": [["0 mm", "0 mm"]]},
                "pocket": {"diameter": "4 mm", "depth": "40 um"},
            },
            "sweep": {"hole_diameter": "0.2 mm", "supply_pressure": "6 bar abs", "gap": "10 um"},
            "mesh": {"quality": "coarse"},
        }
    )

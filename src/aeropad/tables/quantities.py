"""What a column can hold, and the names it usually goes by."""

from dataclasses import dataclass

from aeropad import units


@dataclass(frozen=True)
class Quantity:
    """`aliases` are in lower case, without accents, spaces or the words of `NEUTRAL_WORDS`.

    `vague_aliases` count only when no other column claims the quantity.
    """

    name: str
    dimensions: tuple[units.Dimension, ...]
    usual_unit: str
    aliases: str
    vague_aliases: str = ""

    @property
    def words(self) -> str:
        return self.name.replace("_", " ")

    @property
    def is_pressure(self) -> bool:
        return units.PRESSURE in self.dimensions


HOLE_DIAMETER = Quantity(
    "hole_diameter",
    (units.LENGTH,),
    "mm",
    "holediameter holediam orificediameter nozzlediameter restrictordiameter supplyholediameter "
    "feedholediameter diameterhole diametroforo diametrofori diametroorifizio diametrougello "
    "diametroforoalimentazione ds dh dhole dforo",
    "diameter diametro diam dia d",
)
SUPPLY_PRESSURE = Quantity(
    "supply_pressure",
    (units.PRESSURE,),
    "bar abs",
    "supplypressure supply inletpressure feedpressure pressuresupply pressionealimentazione "
    "pressioneingresso alimentazione ps p1 psup psupply pin palim",
    "pressure pressione p",
)
GAP = Quantity(
    "gap",
    (units.LENGTH,),
    "um",
    "gap gapheight filmthickness filmheight filmgap clearance flyheight flyingheight meato "
    "altezzameato spessoremeato traferro h hg",
    "height altezza h0",
)
LOAD = Quantity(
    "load",
    (units.FORCE,),
    "N",
    "load loadcapacity loadcarryingcapacity loadcell force liftforce lift carico capacitacarico "
    "cellacarico capacitaportante portanza forza w fp f fz",
)
FLOW = Quantity(
    "flow",
    (units.VOLUME_FLOW, units.MASS_FLOW),
    "l/min",
    "flow flowrate flowmeter airflow massflow volumeflow volumetricflow consumption portata "
    "portatamassa portatamassica portatavolume portatavolumetrica consumo g gout q qa qm qv mdot",
    "gin qin qout",
)
HOLE_PRESSURE = Quantity(
    "hole_pressure",
    (units.PRESSURE,),
    "bar abs",
    "holepressure orificepressure downstreampressure pressioneforo pressionefori pressionevalle "
    "pressionevalleforo p2 phole pforo",
)
STIFFNESS = Quantity("stiffness", (units.STIFFNESS,), "N/um", "stiffness rigidezza rigidita")

QUANTITIES = {
    quantity.name: quantity
    for quantity in (HOLE_DIAMETER, SUPPLY_PRESSURE, GAP, LOAD, FLOW, HOLE_PRESSURE, STIFFNESS)
}

_NEUTRAL = (
    "of the in at air pad bearing total measured mean average static rate applied "
    "di del dei della al aria pattino totale tot misurato misurata medio media statica applicato"
)
NEUTRAL_WORDS = frozenset(_NEUTRAL.split())

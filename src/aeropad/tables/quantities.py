"""What a column can hold, and the names it usually goes by."""

from dataclasses import dataclass

from aeropad import units


@dataclass(frozen=True)
class Quantity:
    """Something to look for in a table. Its name always matches, and so does each alias.

    `aliases` are set apart by spaces. Each is in lower case with its words run together, less
    accents and the words of `vocabulary.NEUTRAL`. `vague_aliases` count only when no other column
    claims the quantity. With no dimensions it is a plain number. An axis may stand in other
    columns' headers without its name, as the supply does in 'Load at 4 barg (N)'.
    """

    name: str
    dimensions: tuple[units.Dimension, ...]
    usual_unit: str
    aliases: str = ""
    vague_aliases: str = ""
    positive: bool = False
    is_axis: bool = False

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
    "diameter diametro diam dia d ø",
    positive=True,
)
SUPPLY_PRESSURE = Quantity(
    "supply_pressure",
    (units.PRESSURE,),
    "bar abs",
    "supplypressure supply inletpressure feedpressure pressuresupply pressionealimentazione "
    "operatingpressure workingpressure pressioneingresso alimentazione ps p1 psup psupply pin "
    "palim",
    "pressure pressione p",
    positive=True,
    is_axis=True,
)
GAP = Quantity(
    "gap",
    (units.LENGTH,),
    "um",
    "gap gapheight filmthickness filmheight filmgap clearance flyheight flyingheight meato "
    "altezzameato spessoremeato traferro h",
    "height altezza h0 hg",
    positive=True,
    is_axis=True,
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

TIME = Quantity("time", (units.TIME,), "s", "elapsedtime tempo zeit t")

MAP_QUANTITIES = (HOLE_DIAMETER, SUPPLY_PRESSURE, GAP, LOAD, FLOW, HOLE_PRESSURE, STIFFNESS)
Quantities = tuple[Quantity, ...]

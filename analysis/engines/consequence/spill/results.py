"""What a run of the spill model finds. Places are in metres from the spill."""

from dataclasses import dataclass

Place = tuple[float, float]


@dataclass(frozen=True)
class Budget:
    """The last four sum to what has been released."""

    hours: float
    released_m3: float
    floating_m3: float
    stranded_m3: float
    evaporated_m3: float
    #: What has drifted off the map, as it was when it went.
    left_m3: float


@dataclass(frozen=True)
class Snapshot:
    """An even sample of the particles."""

    hours: float
    floating: list[Place]
    stranded: list[Place]


@dataclass(frozen=True)
class View:
    """The water that the oil reaches. An outline has north up; a channel flows right."""

    #: Left, bottom, right and top.
    bounds: tuple[float, float, float, float]
    rings: list[list[Place]]


@dataclass(frozen=True)
class Fate:
    #: One for each whole hour, from 0.
    budgets: list[Budget]
    snapshots: list[Snapshot]
    view: View
    tonnes: float
    shore_oiled_km: float
    #: The end of the step in which oil first reaches the shore. None if it never does.
    first_stranding_hours: float | None
    #: None where a price is not given.
    cargo_loss: float | None
    clean_up_cost: float | None

    @property
    def total_cost(self) -> float | None:
        if self.cargo_loss is None or self.clean_up_cost is None:
            return None
        return self.cargo_loss + self.clean_up_cost

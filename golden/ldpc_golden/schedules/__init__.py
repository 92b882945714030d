"""Message-passing schedules."""

from ldpc_golden.schedules.layered import Layered
from ldpc_golden.schedules.schedule import Schedule, State

__all__ = ["SCHEDULES", "Layered", "Schedule", "State"]

SCHEDULES: dict[str, Schedule] = {Layered.name: Layered()}

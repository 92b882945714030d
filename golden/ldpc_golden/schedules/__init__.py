"""Message-passing schedules."""

from ldpc_golden.schedules.flooding import ClippedFlooding, Flooding
from ldpc_golden.schedules.layered import Layered
from ldpc_golden.schedules.schedule import Schedule, State

__all__ = ["SCHEDULES", "ClippedFlooding", "Flooding", "Layered", "Schedule", "State"]

SCHEDULES: dict[str, Schedule] = {
    schedule.name: schedule for schedule in (Layered(), Flooding(), ClippedFlooding())
}

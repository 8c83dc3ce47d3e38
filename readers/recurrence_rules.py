"""Random recurrence rules whose first instance is a given start."""

from calendar import isleap, monthrange
from datetime import datetime
from random import Random

DAYS = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]
# The parts that choose days, by the frequencies that allow them.
DAY_PARTS = {
    "DAILY": ["BYMONTH", "BYMONTHDAY", "BYDAY"],
    "WEEKLY": ["BYMONTH", "BYDAY"],
    "MONTHLY": ["BYMONTH", "BYMONTHDAY", "BYDAY"],
    "YEARLY": ["BYMONTH", "BYMONTHDAY", "BYDAY", "BYYEARDAY", "BYWEEKNO"],
    "HOURLY": ["BYDAY", "BYMONTHDAY"],
    "MINUTELY": ["BYDAY"],
    "SECONDLY": [],
}


def common_rule(random: Random, start: datetime) -> str:
    """What the forms of calendar programs offer."""
    day = DAYS[start.weekday()]
    days = ",".join(sorted({day, *random.sample(DAYS[:5], 2)}, key=DAYS.index))
    numbered = f"{(start.day + 6) // 7 if start.day <= 28 else -1}{day}"
    weekly = ["WEEKLY", f"WEEKLY;BYDAY={day}", f"WEEKLY;BYDAY={days}", f"WEEKLY;WKST=SU;BYDAY={day}"]
    others = ["DAILY", "DAILY;INTERVAL=3", f"WEEKLY;INTERVAL=2;BYDAY={day}", f"WEEKLY;INTERVAL=2;WKST=SU;BYDAY={days}"]
    others += ["MONTHLY", f"MONTHLY;BYMONTHDAY={start.day}", f"MONTHLY;BYDAY={numbered}"]
    others += [f"MONTHLY;INTERVAL=3;BYDAY={numbered}", "YEARLY", f"YEARLY;BYMONTH={start.month};BYDAY={numbered}"]
    others += [f"YEARLY;BYMONTH={start.month};BYMONTHDAY={start.day}"]
    return "FREQ=" + random.choice(random.choice([weekly, others]))


def items(random: Random, own: int, lowest: int, highest: int, length: int | None = None) -> str:
    """A list that holds `own`, which is at times counted from the end of `length`."""
    values = {own, *(random.randint(lowest, highest) for _ in range(random.choice([0, 0, 1, 2])))}
    if length and random.random() < 0.25:
        values = values - {own} | {own - length - 1}
    listed = sorted(values)
    if random.random() < 0.15:
        random.shuffle(listed)
    return ",".join(map(str, listed))


def weekdays(random: Random, start: datetime, place: tuple[int, int] | None) -> str:
    """With `place`, the start's day in its month or year and that period's length, the days may be numbered."""
    days = list(dict.fromkeys([DAYS[start.weekday()], *random.sample(DAYS, random.choice([0, 0, 1, 3]))]))
    if not place or random.random() < 0.5:
        return ",".join(days)
    day, length = place
    own = random.choice([(day + 6) // 7, -((length - day) // 7 + 1)])
    others = (f"{random.choice([1, 2, 3, 5, -1, -2, ''])}{other}" for other in days[1:])
    return ",".join([f"{own}{days[0]}", *others])


def rare_rule(random: Random, start: datetime, timed: bool) -> str:
    """Any legal mix of parts. With BYSETPOS, the start may be off the rule."""
    frequencies = ["DAILY", "WEEKLY", "MONTHLY", "MONTHLY", "YEARLY", "YEARLY"]
    frequency = random.choice(frequencies * 2 + (["HOURLY", "HOURLY", "MINUTELY", "SECONDLY"] if timed else []))
    allowed = DAY_PARTS[frequency]
    names = random.sample(allowed, min(len(allowed), random.choice([0, 1, 1, 1, 2, 2, 2, 3])))
    if timed and random.random() < 0.2:
        names += random.sample(["BYHOUR", "BYMINUTE", "BYSECOND"], random.choice([1, 1, 2]))
    in_month = (start.day, monthrange(start.year, start.month)[1])
    in_year = (start.timetuple().tm_yday, 365 + isleap(start.year))
    place = None
    if frequency in ("MONTHLY", "YEARLY") and "BYWEEKNO" not in names:
        place = in_month if frequency == "MONTHLY" or "BYMONTH" in names else in_year
    values = {
        "BYMONTH": items(random, start.month, 1, 12),
        "BYMONTHDAY": items(random, start.day, 1, 31, in_month[1]),
        "BYYEARDAY": items(random, in_year[0], 1, 366, in_year[1]),
        "BYWEEKNO": items(random, start.isocalendar().week, 1, 53),
        "BYDAY": weekdays(random, start, place),
        "BYHOUR": items(random, start.hour, 6, 22),
        "BYMINUTE": items(random, start.minute, 0, 59),
        "BYSECOND": items(random, start.second, 0, 59),
    }
    parts = [f"FREQ={frequency}", *(f"{name}={values[name]}" for name in names)]
    if names and random.random() < 0.2:
        parts.append(f"BYSETPOS={random.choice(['1', '-1', '2', '1,-1', '-2'])}")
    if random.random() < 0.3:
        parts.append(f"INTERVAL={random.choice([2, 2, 3, 4, 6])}")
    if random.random() < 0.15:
        parts.append(f"WKST={random.choice(['SU', 'SU', 'MO', 'TH'])}")
    if frequency in ("MONTHLY", "YEARLY") and random.random() < 0.05:
        parts.insert(0, f"RSCALE={random.choice(['GREGORIAN', 'HEBREW', 'CHINESE'])}")
    return ";".join(parts)

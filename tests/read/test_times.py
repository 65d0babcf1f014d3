"""Dates as spreadsheets write them, and where windows start."""

from datetime import date, datetime

import pytest

from eddies import EddiesWarning, InputError, MultilayerNetwork

pytestmark = pytest.mark.filterwarnings("error")


def layers(read, *times, header="time;source;target / ", **options):
    text = header + " / ".join(f"{time};a;b" for time in times)
    return read(text, "contacts.csv", **({"window": "1min"} | options)).layers


@pytest.mark.parametrize("header", ["time;source;target / ", ""])
@pytest.mark.parametrize(
    "times",
    [
        ("2024/03/04 0:05", "2024/3/13 14:30:00"),
        ("4 Mar 2024 00:05", "13 March 2024 14:30"),
        ("04.03.2024 00:05:00", "13.03.2024 14:30:00"),
        ("3/4/24 12:05 AM", "3/13/24 2:30 PM"),
        ("04-Mar-24 00:05", "13-Mar-24 14:30"),
        ("Mar 4, 2024, 12:05 am", "Wednesday, March 13, 2024 2:30 pm"),
    ],
)
def test_dates_with_one_reading(read, times, header):
    expected = datetime(2024, 3, 4, 0, 5), datetime(2024, 3, 13, 14, 30)
    assert layers(read, *times, header=header) == expected


def test_dates_with_two_readings_need_dayfirst(read):
    with pytest.raises(
        InputError, match=r"'04/03/2024' could be 2024-03-04 or 2024-04-03.*dayfirst="
    ):
        layers(read, "01/01/2024", "04/03/2024")
    assert layers(read, "04/03/2024", dayfirst=True) == (datetime(2024, 3, 4),)
    assert layers(read, "04/03/24", dayfirst=False) == (datetime(2024, 4, 3),)


@pytest.mark.parametrize("second", ["03/14/2024", "31/02/2024", "14/03/2024 25:00", "soon"])
def test_all_dates_follow_one_order(read, second):
    with pytest.raises(InputError, match=f"the time '{second}' is not"):
        layers(read, "13/03/2024", second)


def test_days_that_start_with_the_first_event_are_told(read):
    times = "2025-05-09 09:00", "2025-05-12 08:00", "2025-05-12 10:00"
    with pytest.warns(EddiesWarning, match="start='2025-05-09 00:00:00'"):
        assert len(layers(read, *times, window="1d")) == 3
    found = layers(read, *times, window="1d", start="2025-05-09 00:00:00")
    assert found == (datetime(2025, 5, 9), datetime(2025, 5, 12))
    with pytest.raises(InputError, match="pass window="):
        read("1 2", start=0)


def test_a_time_on_a_boundary_opens_its_window():
    events = [(time, 1, 2) for time in (0, 0.3, 0.7, 0.79)]
    assert MultilayerNetwork.from_events(events, 0.1).layers == (0, 0.3, 0.7)
    events = [(10**17 + step, 1, 2) for step in range(3)]
    assert MultilayerNetwork.from_events(events, 2).layers == (10**17, 10**17 + 2)


@pytest.mark.parametrize(
    ("times", "window", "start"),
    [
        ([10**17, 10**17 + 1], 0.5, None),
        ([10**17 + 1, 0.5], 1, None),
        ([date(2020, 1, 1)], "999999w", date(2021, 1, 1)),
        ([1], 10**400, None),
    ],
    ids=range(4),
)
def test_extreme_times_are_refused(times, window, start):
    with pytest.raises(InputError):
        MultilayerNetwork.from_events([(time, 1, 2) for time in times], window, start=start)

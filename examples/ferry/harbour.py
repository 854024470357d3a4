"""The application behind ferry.gdd. A real one would keep its sailings in a database."""

from tinypane.languages.iget import Space


def connect(space: Space) -> None:
    sailing = space.create("Sailing", {"time": "14:30", "seats": 40, "fare": 12})

    @space.on_message("Bookings")
    def book(booking: dict, transaction: int) -> None:
        seats = space.read(sailing)["seats"]
        space.update(sailing, {"seats": seats - booking["seats"]})
        space.send("Tickets", f"{booking['name']}, {booking['meals']} meals", transaction)

"""The orchard's side: each function answers the messages that begin with its name."""

PRICES = {"pears": "2.45", "plums": "3.80"}

# By a key that stays the same if an order is sent again, so that none is taken twice.
orders = {}


def on_price(message):
    return PRICES.get(message.words[0])


def on_order(message):
    fruit, kilos, total = orders.setdefault(message.visitor.idempotency_key, message.words)
    return f"{kilos} kg of {fruit} will come tomorrow, for {total}."

# Dict literals as records: price orders and total them by region.
DAYS = 400
REGIONS = ["north", "east", "south", "west"]


def make_order(seed):
    return {"region": REGIONS[seed % 4], "quantity": seed % 9 + 1, "price": seed % 500 + 20, "rush": seed % 7 == 0}


def invoice(order):
    net = order["quantity"] * order["price"]
    fee = 150 if order["rush"] else 40
    if net > 2000:
        fee = 0
    return {"region": order["region"], "net": net, "fee": fee}


def main():
    totals = {region: {"orders": 0, "net": 0, "fees": 0} for region in REGIONS}
    seed = 9
    for _ in range(DAYS):
        orders = []
        for _ in range(2000):
            seed = seed * 48271 % 2147483647
            orders.append(make_order(seed))
        for order in orders:
            bill = invoice(order)
            entry = totals[bill["region"]]
            entry["orders"] += 1
            entry["net"] += bill["net"]
            entry["fees"] += bill["fee"]
    for region, entry in totals.items():
        print(region, entry["orders"], entry["net"], entry["fees"])


main()

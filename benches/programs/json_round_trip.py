# Encode a document, decode it and edit it, over and over.
import json

ROUNDS = 100


def make_item(n):
    return {
        "id": n,
        "name": f'part "{n}"',
        "active": n % 3 == 0,
        "weight": n + 0.25,
        "tags": [f"t{n % 7}", f"t{n % 11}"],
        "stock": {"shelf": n % 40, "count": n * 7 % 100},
    }


def main():
    items = [make_item(n) for n in range(200)]
    length = stock = 0
    for _ in range(ROUNDS):
        text = json.dumps(items)
        length += len(text)
        items = json.loads(text)
        for item in items:
            if item["active"]:
                item["stock"]["count"] += len(item["name"])
            stock += item["stock"]["count"]
    print(length, stock)


main()

# min, max, abs, len, enumerate and zip in hot loops: comparing price series.
SERIES = 60


def make_series(seed):
    prices = []
    price = 5000
    while len(prices) < 1000:
        seed = seed * 48271 % 2147483647
        price = max(100, min(9900, price + seed % 201 - 100))
        prices.append(price)
    return prices


def gap(first, second):
    total = widest = 0
    for a, b in zip(first, second):
        difference = abs(a - b)
        total += difference
        widest = max(widest, difference)
    return total + widest


def best_day_to_sell(prices, fee):
    cheapest = prices[0]
    profit = best = 0
    for day, price in enumerate(prices):
        cheapest = min(cheapest, price)
        gain = price - cheapest - fee * (len(prices) - day)
        if gain > profit:
            profit, best = gain, day
    return best


def main():
    market = [make_series(seed) for seed in range(1, SERIES + 1)]
    gaps = days = 0
    for first in market:
        for fee, second in enumerate(market):
            gaps += gap(first, second)
            days += best_day_to_sell(first, fee)
    print(gaps, days)


main()

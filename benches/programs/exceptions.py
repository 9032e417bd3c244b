# try in a hot loop, where about one transfer in four raises through two calls.
TRANSFERS = 1500000


class Overdrawn(Exception):
    def __init__(self, shortfall):
        self.shortfall = shortfall


def withdraw(balances, account, amount):
    if balances[account] < amount:
        raise Overdrawn(amount - balances[account])
    balances[account] -= amount


def transfer(balances, source, target, amount):
    if source == target:
        raise ValueError("same account")
    withdraw(balances, source, amount)
    balances[target] += amount


def main():
    balances = [150] * 20
    done = invalid = shortfall = 0
    seed = 13
    for _ in range(TRANSFERS):
        seed = seed * 48271 % 2147483647
        try:
            transfer(balances, seed % 20, seed % 1009 % 20, seed % 97)
        except Overdrawn as error:
            shortfall += error.shortfall
        except ValueError:
            invalid += 1
        else:
            done += 1
    print(done, invalid, shortfall)


main()

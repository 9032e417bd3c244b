# Sorting objects by an integer, a string and a tuple key.
PLAYERS = 20000
ROUNDS = 4


class Player:
    def __init__(self, number, name, score, age):
        self.number = number
        self.name = name
        self.score = score
        self.age = age


def fingerprint(players):
    total = 0
    for player in players:
        total = (total * 31 + player.number) % 1000003
    return total


def main():
    seed = 3
    for _ in range(ROUNDS):
        players = []
        for number in range(PLAYERS):
            seed = seed * 48271 % 2147483647
            players.append(Player(number, f"p{seed % 977}x{number}", seed, 18 + seed % 50))
        players.sort(key=lambda p: p.score)
        by_score = fingerprint(players)
        players.sort(key=lambda p: p.name)
        by_name = fingerprint(players)
        players.sort(key=lambda p: (p.age, -p.score))
        print(by_score, by_name, fingerprint(players))


main()

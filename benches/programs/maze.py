# Breadth-first search with coordinate tuples as dict keys.
SIZE = 150
ROUNDS = 50
MOVES = [(0, 1), (1, 0), (0, -1), (-1, 0)]


def make_walls(seed):
    walls = []
    for _ in range(SIZE):
        row = []
        for _ in range(SIZE):
            seed = seed * 48271 % 2147483647
            row.append(seed % 100 < 25)
        walls.append(row)
    return walls


def explore(walls, start):
    steps = {start: 0}
    frontier = [start]
    depth = 0
    while frontier:
        depth += 1
        reached = []
        for x, y in frontier:
            for dx, dy in MOVES:
                nx, ny = x + dx, y + dy
                if 0 <= nx < SIZE and 0 <= ny < SIZE and not walls[ny][nx] and (nx, ny) not in steps:
                    steps[nx, ny] = depth
                    reached.append((nx, ny))
        frontier = reached
    return steps


def main():
    cells = total = 0
    for seed in range(1, ROUNDS + 1):
        steps = explore(make_walls(seed), (75, 75))
        cells += len(steps)
        total += sum(steps.values())
    print(cells, total)


main()

# A grid of lists that wraps at its edges: the game of life.
SIZE = 96
GENERATIONS = 150


def neighbours(grid, row, col):
    count = -grid[row][col]
    for dr in range(-1, 2):
        line = grid[(row + dr) % SIZE]
        for dc in range(-1, 2):
            count += line[(col + dc) % SIZE]
    return count


def evolve(grid):
    fresh = [[0] * SIZE for _ in range(SIZE)]
    for row in range(SIZE):
        for col in range(SIZE):
            count = neighbours(grid, row, col)
            if count == 3 or (count == 2 and grid[row][col]):
                fresh[row][col] = 1
    return fresh


def main():
    grid = [[int((r * r * 7 + c * c * c + r * c) % 101 < 35) for c in range(SIZE)] for r in range(SIZE)]
    for generation in range(1, GENERATIONS + 1):
        grid = evolve(grid)
        if generation % 25 == 0:
            print(generation, sum(map(sum, grid)))


main()

# A tiny function called in a hot loop: power iteration on an implicit matrix.
import math

SIZE = 600


def entry(row, col):
    diagonal = row + col
    return 1.0 / (diagonal * (diagonal + 1) / 2 + row + 1)


def multiply(vector, transposed):
    size = len(vector)
    result = []
    for i in range(size):
        total = 0.0
        if transposed:
            for j in range(size):
                total += entry(j, i) * vector[j]
        else:
            for j in range(size):
                total += entry(i, j) * vector[j]
        result.append(total)
    return result


def length(vector):
    total = 0.0
    for x in vector:
        total += x * x
    return math.sqrt(total)


def main():
    vector = [1.0] * SIZE
    for _ in range(16):
        image = multiply(multiply(vector, False), True)
        stretch = length(image)
        vector = [x / stretch for x in image]
    print("%.9f" % math.sqrt(stretch))


main()

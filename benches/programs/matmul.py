# Nested indexing: the product of two float matrices.
SIZE = 320


def make_matrix(size, salt):
    return [[(i * salt + j * 7) % 23 / 8 - 1 for j in range(size)] for i in range(size)]


def multiply(a, b):
    size = len(a)
    product = []
    for i in range(size):
        left = a[i]
        row = [0.0] * size
        for j in range(size):
            total = 0.0
            for k in range(size):
                total += left[k] * b[k][j]
            row[j] = total
        product.append(row)
    return product


product = multiply(make_matrix(SIZE, 3), make_matrix(SIZE, 5))
trace = sum(product[i][i] for i in range(SIZE))
print("%.6f %.6f" % (trace, sum(sum(row) for row in product)))

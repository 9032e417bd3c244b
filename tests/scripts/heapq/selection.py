from heapq import merge, nlargest, nsmallest
numbers = [n * 37 % 101 for n in range(200)]
print(nsmallest(3, numbers), nlargest(3, iter(numbers)), nlargest(4, numbers, key=lambda n: n % 5), nsmallest(0, numbers))
print(list(merge([1, 4], [2, 3, 9], [])), list(merge(["bb", "a"], ["cc"], key=len, reverse=True)), list(merge()))

import heapq

class Box:
    def __init__(self, n): self.n = n
    def __lt__(self, other): return self.n < other.n
    def __repr__(self): return str(self.n)

for wrap in int, Box, lambda n: (n % 3, str(n)):
    heap = [wrap(n * 7 % 11) for n in range(12)]
    heapq.heapify(heap)
    heapq.heappush(heap, wrap(1))
    print(heap)
    print(heapq.heapreplace(heap, wrap(6)), heapq.heappushpop(heap, wrap(4)), heapq.heappop(heap), heap)
    print([heapq.heappop(heap) for _ in range(len(heap))])
try:
    heapq.heappop([])
except Exception as e:
    print(type(e).__name__, e)
try:
    heapq.heapreplace([], 1)
except Exception as e:
    print(type(e).__name__, e)
try:
    heapq.heappush((), 1)
except Exception as e:
    print(type(e).__name__, e)
try:
    heapq.heappush([(1, {})], (1, {1: 1}))
except Exception as e:
    print(type(e).__name__, e)

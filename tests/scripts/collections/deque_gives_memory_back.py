# keelback-only: the heap limit
# flags: --heap 400000
from collections import deque
drained = []
for _ in range(8):
    queue = deque(range(5000))
    while queue:
        queue.popleft()
    drained.append(queue)
print(len(drained))

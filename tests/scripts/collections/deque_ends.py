from collections import deque
queue = deque("bc")
queue.append("d")
queue.appendleft("a")
print(queue, len(queue), queue[0], queue[-1], queue.pop(), queue.popleft(), queue, bool(queue), bool(deque()))
for n in range(100):
    queue.appendleft(n)
while len(queue) > 3:
    queue.pop()
print(queue, list(reversed(queue)), 98 in queue, 0 in queue)
window = deque(range(5), maxlen=3)
window.appendleft(9)
print(window, window.maxlen, deque("abc", 0))
try:
    deque().pop()
except Exception as e:
    print(type(e).__name__, e)
try:
    queue[3]
except Exception as e:
    print(type(e).__name__, e)
try:
    queue[1:]
except Exception as e:
    print(type(e).__name__, e)
try:
    deque([], -1)
except Exception as e:
    print(type(e).__name__, e)
try:
    window.insert(0, 0)
except Exception as e:
    print(type(e).__name__, e)
